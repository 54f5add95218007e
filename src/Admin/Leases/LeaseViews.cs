using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Admin.Leases;

/// <summary>One lease.</summary>
/// <param name="Address">With its length, for a delegated prefix.</param>
/// <param name="Serial">Of the switch that holds it.</param>
/// <param name="State">active, declined or expired.</param>
/// <param name="ClientId">Option 61 or the DUID, in hex.</param>
/// <param name="Expires">Null for a lease that never does.</param>
public sealed record LeaseView(
    string Address, string? Mac, string? Hostname, string? Serial, string State,
    uint SubnetId, string? ClientId, DateTimeOffset LastSeen, DateTimeOffset? Expires)
{
    internal static LeaseView Of(Lease lease, string? serial, long now) => new(
        lease.Type == LeaseType.Prefix ? $"{lease.Address}/{lease.PrefixLength}" : lease.Address.ToString(),
        Hex(lease.HardwareAddress.Span),
        lease.Hostname is "" ? null : lease.Hostname,
        serial,
        lease.HasLapsed(now) ? "expired" : lease.State == LeaseState.Declined ? "declined" : "active",
        lease.SubnetId,
        Hex(lease.ClientId.Span),
        TimeOf(lease.LastTransaction),
        lease.ValidLifetime == Lease.Infinite ? null : TimeOf(lease.Expires));

    // An imported lease may carry any number.
    private static DateTimeOffset TimeOf(long seconds) =>
        DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(seconds, 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds()));

    private static string? Hex(ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? null : BitConverter.ToString(bytes.ToArray()).Replace('-', ':').ToLowerInvariant();
}

/// <summary>How full a subnet's pools are.</summary>
/// <param name="Type">address or prefix.</param>
/// <param name="Size">Not exact above 2^53, as in a large IPv6 pool.</param>
/// <param name="Used">How much of the pools is leased or declined.</param>
/// <param name="Leases">All that clients hold in the subnet, fixed addresses outside the pools included.</param>
public sealed record PoolView(
    int Family, uint SubnetId, string Subnet, string Type, double Size, long Used, long Leases, long Declined)
{
    internal static IEnumerable<PoolView> AllOf(DhcpServer dhcp) =>
        from family in Enum.GetValues<Family>()
        from use in dhcp.Statistics.Usage(family)
        select new PoolView(
            (int)family, use.Subnet.Id, $"{use.Subnet.Prefix}", use.Type.Kebab(),
            (double)use.Total, use.InPools, use.Assigned, use.Declined);
}

/// <summary>A DHCP packet that got no answer.</summary>
/// <param name="Cause">A stable name for what <paramref name="Reason"/> says.</param>
public sealed record UnansweredView(
    DateTimeOffset At, int Family, string Interface, string Source, string MessageType,
    string? Mac, string? TransactionId, string Cause, string Reason)
{
    internal static UnansweredView Of(UnansweredPacket packet) => new(
        packet.Time,
        (int)packet.Family,
        packet.Interface,
        packet.Source.ToString(),
        packet.MessageType,
        packet.Mac?.ToString(),
        packet.TransactionId is { } id ? $"0x{id:x8}" : null,
        packet.Reason.Kebab(),
        packet.Detail);
}
