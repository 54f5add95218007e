using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Events;

public enum DhcpEventKind
{
    /// <summary>An OFFER or Advertise. Its lease is only proposed.</summary>
    Offered,

    /// <summary>A client got an address that it did not hold a moment ago.</summary>
    Leased,

    /// <summary>A client was confirmed in a lease that was still running.</summary>
    Renewed,

    /// <summary>Options without a lease, for INFORM or Information-Request.</summary>
    Informed,

    /// <summary>A NAK, or a DHCPv6 status that denies what was asked.</summary>
    Refused,

    /// <summary>The client gave the lease up, or was moved to another address.</summary>
    Released,

    /// <summary>The client or a probe found the address in use. <see cref="DhcpEvent.Previous"/> has the client's lease.</summary>
    Declined,

    Expired,

    /// <summary>A declined address has served its probation.</summary>
    Recovered,

    /// <summary>The request names another server; <see cref="DhcpEvent.Detail"/> holds that server's address or DUID.</summary>
    ChoseAnotherServer,

    Unanswered,
}

/// <summary>One thing that happened. A DHCPv6 message with several leases gives one event for each.</summary>
public sealed record DhcpEvent(DhcpEventKind Kind, Family Family, DateTimeOffset Time)
{
    /// <summary>
    /// The request, with its MAC, transaction id, interface and relay, and the policy's advice. Null when no readable packet
    /// caused the event.
    /// </summary>
    public Client? Client { get; init; }

    /// <summary>The lease that was offered, granted or declined; for one that ended, the lease as it was.</summary>
    public Lease? Lease { get; init; }

    /// <summary>The row that the address had before a lease was granted or declined.</summary>
    public Lease? Previous { get; init; }

    /// <summary>The options of the reply, if there is one.</summary>
    public OptionList? Sent { get; init; }

    /// <summary>Set for <see cref="DhcpEventKind.Unanswered"/>.</summary>
    public DropReason? Reason { get; init; }

    /// <summary>Why, as a phrase for the operator that is safe to print; may be empty.</summary>
    public string Detail { get; init; } = "";
}

/// <summary>
/// Hears each event once any lease in it is durable, and just before the reply leaves. Calls come one at a time on the
/// packet path, so slow work must be handed to a queue.
/// </summary>
public interface IDhcpObserver
{
    void Observe(DhcpEvent happened);
}
