using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>An inventory file: a layer for each row.</summary>
/// <param name="Strays">The problems of rows that name no switch that we can tell.</param>
internal sealed record InventoryTable(IReadOnlyList<Column> Columns, IReadOnlyList<Layer> Rows, IReadOnlyList<Problem> Strays)
{
    public static InventoryTable Empty { get; } = new([], [], []);

    public string Sha256 { get; init; } = "";

    public IEnumerable<Problem> Problems => Rows.SelectMany(row => row.Problems).Concat(Strays);
}
