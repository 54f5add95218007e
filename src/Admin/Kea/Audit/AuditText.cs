using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Admin.Kea.Audit;

/// <summary>The sentences of the audit log. They follow Kea's forensic log, so that what parses one can parse the other.</summary>
internal static class AuditText
{
    public static bool IsRecorded(DhcpEvent happened) => happened is
    {
        Lease: not null,
        Kind: DhcpEventKind.Leased or DhcpEventKind.Renewed or DhcpEventKind.Released or DhcpEventKind.Declined or DhcpEventKind.Expired,
    };

    public static string Of(DhcpEvent happened)
    {
        var lease = happened.Lease!;
        var what = happened.Kind switch
        {
            DhcpEventKind.Leased => $"has been assigned for {Duration(lease.ValidLifetime)} to {Device(lease)}",
            DhcpEventKind.Renewed => $"has been renewed for {Duration(lease.ValidLifetime)} to {Device(lease)}",
            DhcpEventKind.Released => $"has been released from {Device(lease)}",
            DhcpEventKind.Expired => $"has expired for {Device(lease)}",
            _ => happened.Previous is { State: LeaseState.Leased } held
                ? $"has been declined by {Device(held)}"
                : "has been found in use",
        };
        var subject = lease.Type == LeaseType.Prefix ? $"Prefix: {lease.Address}/{lease.PrefixLength}" : $"Address: {lease.Address}";
        return $"{subject} {what}{(happened.Client is { } client ? Connection(client.Request) : "")}";
    }

    /// <summary>A lease that an operator has written.</summary>
    public static string Grant(Lease lease) => $"{lease.Address} to {Device(lease)} for {Duration(lease.ValidLifetime)}";

    private static string Device(Lease lease)
    {
        var hardware = $"hardware address: hwtype={lease.HardwareType} {lease.HardwareAddress}";
        return lease.Family == Family.V4
            ? $"a device with {hardware}{(lease.ClientId.IsEmpty ? "" : $", client-id: {Bytes(lease.ClientId.Span)}")}"
            : $"a device with DUID: {lease.ClientId}{(lease.HardwareAddress.IsEmpty ? "" : $" and {hardware}")}";
    }

    private static string Connection(ClientRequest request)
    {
        (string Name, ReadOnlyMemory<byte> Value)[] ids =
            [(request.Family == Family.V4 ? "circuit-id" : "interface-id", request.CircuitId), ("remote-id", request.RemoteId)];
        var port = string.Join(" and ", ids.Where(id => !id.Value.IsEmpty).Select(id => $"{id.Name}: {Bytes(id.Value.Span)}"));
        return (request.Relay is { } relay ? $" connected via relay at address: {relay}" : $" connected on {request.Interface}")
            + (port.Length > 0 ? $", identified by {port}" : "");
    }

    private static string Bytes(ReadOnlySpan<byte> bytes) =>
        $"{new Identifier(bytes)}{(bytes.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? "" : $" ({Encoding.ASCII.GetString(bytes)})")}";

    private static string Duration(uint seconds)
    {
        var span = TimeSpan.FromSeconds(seconds);
        return seconds == Lease.Infinite
            ? "infinite duration"
            : $"{(span.Days > 0 ? $"{span.Days} days " : "")}{span.Hours} hrs {span.Minutes} mins {span.Seconds} secs";
    }
}
