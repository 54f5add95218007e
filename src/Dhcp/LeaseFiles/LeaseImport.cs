using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>What a lease file adds to the leases that are here already.</summary>
/// <param name="Leases">To be added, or to replace the lease of their address.</param>
/// <param name="Kept">How many of the file's leases gave way to a newer or running one here.</param>
public sealed record LeaseImport(IReadOnlyList<Lease> Leases, int Kept)
{
    /// <summary>The most problems of one file that are spelled out.</summary>
    private const int ProblemsShown = 1000;

    /// <summary>Null if a row is wrong, or gives an address to one client while another holds it here.</summary>
    public static LeaseImport? Plan(
        string text,
        string name,
        Func<Family, DhcpConfiguration?> configuration,
        Func<Address, Lease?> present,
        DateTimeOffset time,
        ProblemList problems)
    {
        var now = time.ToUnixTimeSeconds();
        var rows = LeaseFile.ReadRows(text, name, configuration, time, problems);
        List<Lease> taken = [];
        foreach (var (lease, place) in rows)
        {
            var here = present(lease.Address);
            if (here is not null && here.HasSameClientAs(lease))
            {
                if (here.LastTransaction <= lease.LastTransaction)
                {
                    taken.Add(lease with { Owner = here.Owner, BelongsToMac = here.BelongsToMac });
                }
            }
            else if (here?.IsActive(now) != true)
            {
                taken.Add(lease);
            }
            else if (lease.IsActive(now))
            {
                var holder = here.HardwareAddress.IsEmpty ? here.ClientId : here.HardwareAddress;
                problems.Error(
                    place,
                    "address-taken",
                    $"{lease.Address} is leased to {holder} here.",
                    "Delete that lease, or remove this row.");
            }
        }

        return problems.HasErrors ? null : new(taken, rows.Count - taken.Count);
    }

    public static string Refusal(ProblemList problems) =>
        $"Nothing was imported.\n{Lines(problems.Where(problem => problem.Severity == Severity.Error))}".TrimEnd();

    public string Report(ProblemList warnings) => $"{Lines(warnings)}Imported {Leases.Count} lease{(Leases.Count == 1 ? "" : "s")}"
        + (Kept > 0 ? $"; {Kept} gave way to newer ones here." : ".");

    private static string Lines(IEnumerable<Problem> problems) => string.Concat(problems.Take(ProblemsShown + 1)
        .Select((problem, index) => index < ProblemsShown ? $"{problem}\n" : "... and more.\n"));
}
