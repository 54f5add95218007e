using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>What is to be done about a request.</summary>
internal abstract record Decision;

/// <param name="Client">Null if the request was turned away before it was classified.</param>
internal sealed record Silence(DropReason Reason, string Detail, Client? Client = null) : Decision
{
    /// <summary>The server that the client preferred to us.</summary>
    public string? ChosenServer { get; init; }
}

/// <summary>The address must be found unused before it is offered. Decide the request again when that is known.</summary>
/// <param name="From">Our address in the subnet; null if the subnet lies beyond a router.</param>
internal sealed record Probe(Client Client, Lease Offer, Address? From, PingCheck Settings) : Decision;

/// <summary>Make the changes durable, then tell the events, then send the reply.</summary>
internal sealed record Answer(Client Client) : Decision
{
    public List<LeaseChange> Changes { get; } = [];

    public List<DhcpEvent> Events { get; } = new(1);

    /// <summary>Null for the DHCPv4 messages that are never answered: RELEASE and DECLINE.</summary>
    public Reply? Reply { get; set; }
}

/// <summary>A packet and where it goes, on the link that the request came from.</summary>
/// <param name="Type">The number of its message type.</param>
/// <param name="Source">Unspecified lets the kernel choose.</param>
internal sealed record Reply(ClientRequest Request, int Type, byte[] Payload, Address Source, Address Destination, int Port)
{
    /// <summary>
    /// Set when the client has no address yet and so answers no ARP: the frame is addressed by hand (RFC 2131 section 4.1).
    /// </summary>
    public MacAddress? Frame { get; init; }

    /// <summary>The options that were chosen but did not fit the size that the client accepts.</summary>
    public IReadOnlyList<int> LeftOut { get; init; } = [];
}
