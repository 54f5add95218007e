using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Allocation;

/// <summary>Lets pools of addresses and pools of prefixes be treated alike.</summary>
internal static class Pools
{
    public static IReadOnlyList<Pool> Of(Subnet subnet, LeaseType type) =>
        type == LeaseType.Prefix ? subnet.PrefixPools : subnet.Pools;

    public static Pool? Containing(Subnet subnet, LeaseType type, Address address)
    {
        var pools = Of(subnet, type);
        for (var i = 0; i < pools.Count; i++)
        {
            if (pools[i].Range.Contains(address))
            {
                return pools[i];
            }
        }

        return null;
    }

    /// <summary>The distance from one lease of the pool to the next.</summary>
    public static UInt128 Step(this Pool pool) => UInt128.One << (pool.Range.First.Bits - pool.LeaseLength);

    /// <summary>The <see cref="Lease.PrefixLength"/> of its leases.</summary>
    public static byte PrefixLength(this Pool pool) => (byte)(pool.Range.First.Family == Family.V4 ? 128 : pool.LeaseLength);
}
