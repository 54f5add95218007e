using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>Reads another server's leases: Kea's CSV, ISC's dhcpd.leases or dnsmasq's lease file.</summary>
public static partial class LeaseFile
{
    /// <summary>The leases in order of address, each with the id that its subnet has here.</summary>
    /// <param name="name">The file's name in messages.</param>
    /// <param name="configuration">Gives a family's configuration, or null if it is not served.</param>
    internal static List<(Lease Lease, Place Place)> ReadRows(
        string text, string name, Func<Family, DhcpConfiguration?> configuration, DateTimeOffset now, ProblemList problems)
    {
        var journal = new LeaseJournal(name, problems);
        if (KeaCsv.HasHeader(text))
        {
            KeaCsv.Read(text, journal);
        }
        else if (DnsmasqRow().IsMatch(text))
        {
            DnsmasqLeases.Read(text, journal, now.ToUnixTimeSeconds());
        }
        else if (IscKeyword().IsMatch(text))
        {
            IscLeases.Read(text, journal);
        }
        else if (!string.IsNullOrWhiteSpace(text))
        {
            problems.Error(
                new(name, 1),
                "unknown-format",
                "This is not a lease file of Kea, ISC DHCP or dnsmasq.",
                "Check that it is the right file; Kea's starts with a line such as 'address,hwaddr,...'.");
        }

        return [.. journal.Rows.Select(
            row => (InSubnet(row.Lease, row.Place, configuration(row.Lease.Family), problems), row.Place))];
    }

    private static Lease InSubnet(Lease lease, Place place, DhcpConfiguration? configuration, ProblemList problems)
    {
        if (configuration?.Subnets.Holding(lease) is { } subnet)
        {
            return lease with { SubnetId = subnet.Id };
        }

        problems.Warning(
            place,
            "no-subnet",
            $"{lease.Address} is in no configured subnet.",
            "It is kept; add its subnet and import again to serve it.");
        return lease;
    }

    /// <summary>The subnet that the lease names if it fits there, or else the first in which it fits.</summary>
    public static Subnet? Holding(this SubnetTable subnets, Lease lease)
    {
        var named = subnets.ById(lease.SubnetId);
        return lease.Type == LeaseType.Address
            ? named?.Prefix.Contains(lease.Address) == true ? named : subnets.Containing(lease.Address)
            : subnets.Prepend(named)
                .FirstOrDefault(subnet => subnet?.PrefixPools.Any(pool => pool.Range.Contains(lease.Address)) == true)
                ?? named ?? subnets.Containing(lease.Address);
    }

    /// <summary>By the hardware address where a DHCPv4 lease has one, since a switch's client id changes after ZTP.</summary>
    public static bool HasSameClientAs(this Lease one, Lease other) => one.Family == Family.V4 && !one.HardwareAddress.IsEmpty
        ? one.HardwareAddress == other.HardwareAddress
        : one.ClientId == other.ClientId;

    [GeneratedRegex(@"\A\s*([0-9]+[ \t]+\S+[ \t]+\S+[ \t]+\S+|duid )")]
    private static partial Regex DnsmasqRow();

    [GeneratedRegex(@"^[ \t]*(lease|ia-na|ia-pd|server-duid|authoring-byte-order) ", RegexOptions.Multiline)]
    private static partial Regex IscKeyword();
}
