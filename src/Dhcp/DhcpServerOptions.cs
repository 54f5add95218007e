using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp;

/// <summary>What is fixed for the life of a server, unlike its configuration.</summary>
public sealed record DhcpServerOptions
{
    public DhcpPorts Ports4 { get; init; } = new(Message4.ServerPort, Message4.ClientPort, Message4.ServerPort);

    public DhcpPorts Ports6 { get; init; } = new(Message6.ServerPort, Message6.ClientPort, Message6.ServerPort);

    /// <summary>
    /// Listen on 127.0.0.1 and ::1 alone, whatever interfaces the configuration names, and send to loopback addresses
    /// alone. With ports above 1023 this needs no privilege. Clients must come through a relay, and nothing is probed.
    /// </summary>
    public bool LoopbackOnly { get; init; }

    /// <summary>
    /// How far into each pool the search for a free address starts, from 0 up to 1. Nodes that differ in it rarely contend.
    /// </summary>
    public double AllocationOffset { get; init; }

    /// <summary>The most rows that clients can put in the lease table. A DHCPv6 pool sets no practical limit of its own.</summary>
    public int MaxLeases { get; init; } = 4_000_000;
}

/// <param name="Server">Where we listen. With <see cref="DhcpServerOptions.LoopbackOnly"/>, 0 takes any free port.</param>
/// <param name="Client">Where replies to clients go.</param>
/// <param name="Relay">
/// Where replies to relays go, unless a relay asks for its source port (RFC 8357); 0 is always the source port.
/// </param>
public sealed record DhcpPorts(int Server, int Client, int Relay);

/// <param name="Waiting">A sentence for each configured interface that is not being served, with the reason.</param>
/// <param name="StoreFailure">Why leases cannot be stored; null while they can.</param>
/// <param name="Serving">The names of the interfaces that are being served.</param>
public sealed record DhcpHealth(IReadOnlyList<string> Serving, IReadOnlyList<string> Waiting, string? StoreFailure)
{
    public bool IsHealthy => Waiting.Count == 0 && StoreFailure is null;
}
