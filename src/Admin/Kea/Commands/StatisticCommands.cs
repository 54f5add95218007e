using System.Globalization;
using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>Kea's <c>statistic-</c> commands, and those of its stat_cmds library.</summary>
internal sealed class StatisticCommands(Family family, AdminContext context, StatisticHistory history)
{
    private static readonly string[] Columns4 =
        ["subnet-id", "total-addresses", "cumulative-assigned-addresses", "assigned-addresses", "declined-addresses"];

    private static readonly string[] Columns6 =
    [
        "subnet-id", "total-nas", "cumulative-assigned-nas", "assigned-nas", "declined-nas",
        "total-pds", "cumulative-assigned-pds", "assigned-pds",
    ];

    /// <summary>A total of IPv6 addresses can be too large for any of JSON's usual number types.</summary>
    public static JsonNode Number(Int128 value) => JsonNode.Parse(value.ToString(CultureInfo.InvariantCulture))!;

    public void AddTo(CommandTable table)
    {
        table.Add("statistic-get", call => Get(Name(call)));
        table.Add("statistic-get-all", _ => Get(null));
        AddPair(table, "reset", "reset", (name, call) => history.Reset(name, remove: false, call.Who));
        AddPair(table, "remove", "removed", (name, call) => history.Reset(name, remove: true, call.Who));
        AddPair(table, "sample-count-set", "count limit is set", (name, call) => history.Limit(
            name, new((int)Math.Min(Positive(call, "max-samples"), SampleLimit.MaxCount)), call.Who));
        AddPair(table, "sample-age-set", "duration limit is set", (name, call) => history.Limit(
            name, new(SampleLimit.MaxCount, TimeSpan.FromSeconds(Positive(call, "duration"))), call.Who));
        table.Add($"stat-lease{(int)family}-get", LeaseCounts);
    }

    private static string Name(Call call) => call.Arguments.NeedText("name");

    private static long Positive(Call call, string key) =>
        call.Arguments.Integer(key, 1, uint.MaxValue) ?? throw Arguments.Missing(key);

    private static string Stamp(DateTimeOffset time) => time.ToString("yyyy-MM-dd HH:mm:ss.ffffff", CultureInfo.InvariantCulture);

    private static void AddPair(CommandTable table, string verb, string done, Action<string?, Call> change)
    {
        table.Add($"statistic-{verb}-all", $"All statistics: {done}.", call => change(null, call));
        table.Add($"statistic-{verb}", call =>
        {
            change(Name(call), call);
            return Reply.Done($"Statistic '{Name(call)}' {done}.");
        });
    }

    private static (long First, long Last, string Title) Range(Arguments arguments)
    {
        var (id, range) = (arguments.Integer("subnet-id", 1, uint.MaxValue), arguments.Map("subnet-range"));
        if (range is null)
        {
            return id is { } only ? (only, only, $"subnet-id={only}") : (0, uint.MaxValue, "all subnets");
        }

        var first = new Arguments(range).Integer("first-subnet-id", 1, uint.MaxValue) ?? throw Arguments.Missing("first-subnet-id");
        var last = new Arguments(range).Integer("last-subnet-id", first, uint.MaxValue) ?? throw Arguments.Missing("last-subnet-id");
        return id is null
            ? (first, last, $"subnets {first} through {last}")
            : throw ApiException.BadRequest("Give 'subnet-id' or 'subnet-range', not both.");
    }

    private static JsonArray Samples(Sample[] samples) =>
        KeaJson.Array(samples.Select(sample => new JsonArray(Number(sample.Value), Stamp(sample.Time))));

    private Reply Get(string? name) =>
        Reply.Done(null, new JsonObject(
            history.Read(name).Select(each => KeyValuePair.Create<string, JsonNode?>(each.Name, Samples(each.Samples)))));

    private Reply LeaseCounts(Call call)
    {
        var (first, last, title) = Range(call.Arguments);
        var usage = context.Dhcp.Statistics.Usage(family).ToDictionary(use => (use.Subnet.Id, use.Type));
        var ids = context.DhcpConfiguration.Of(family).Subnets.Select(subnet => subnet.Id).Where(id => id >= first && id <= last);
        var rows = KeaJson.Array(ids.Select(id => KeaJson.Array(Row(id).Select(Number))));
        var command = $"stat-lease{(int)family}-get[{title}]";
        var table = new JsonObject
        {
            ["columns"] = KeaJson.Array((family == Family.V4 ? Columns4 : Columns6).Select(column => (JsonNode)column)),
            ["rows"] = rows,
            ["timestamp"] = Stamp(context.Time.GetLocalNow()),
        };
        return rows.Count == 0
            ? new(Result.Empty, $"{command}: no matching data", new JsonObject())
            : Reply.Done($"{command}: {rows.Count} rows found", new JsonObject { ["result-set"] = table });

        // Prefixes are never declined, and have no column for it.
        Int128[] Row(uint id) =>
            [id, .. Counts(id, LeaseType.Address), .. family == Family.V4 ? [] : Counts(id, LeaseType.Prefix)[..^1]];

        // Unlike the statistic of the same name, this count of assigned leases leaves out the declined ones.
        Int128[] Counts(uint id, LeaseType type) => usage.TryGetValue((id, type), out var use)
            ? [Int128.CreateSaturating(use.Total), use.CumulativeAssigned, use.Assigned, use.Declined]
            : [0, 0, 0, 0];
    }
}
