using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>Kea's <c>sanity-checks</c>: a stored lease should carry the id of the subnet that its address is in.</summary>
internal static class LeaseSanity
{
    public static bool IsMisplaced(Lease lease, DhcpConfiguration configuration) =>
        configuration.LeaseChecks != LeaseChecks.None
        && lease.Type == LeaseType.Address // A delegated prefix need not lie in its subnet.
        && configuration.Subnets.ById(lease.SubnetId)?.Prefix.Contains(lease.Address) != true;

    /// <summary>What a misplaced lease becomes; null if it is to be deleted.</summary>
    public static Lease? Mend(Lease lease, DhcpConfiguration configuration) =>
        (configuration.LeaseChecks, configuration.Subnets.Containing(lease.Address)) switch
        {
            (LeaseChecks.Fix or LeaseChecks.FixOrDelete, { } subnet) => lease with { SubnetId = subnet.Id },
            (LeaseChecks.FixOrDelete or LeaseChecks.Delete, _) => null,
            _ => lease,
        };
}
