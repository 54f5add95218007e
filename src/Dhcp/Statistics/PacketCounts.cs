using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Statistics;

/// <summary>One family's packets. One thread counts and any may read.</summary>
internal sealed class PacketCounts(Family family)
{
    private static readonly Dictionary<int, string> Names4 = new()
    {
        [(int)MessageType4.Discover] = "discover",
        [(int)MessageType4.Offer] = "offer",
        [(int)MessageType4.Request] = "request",
        [(int)MessageType4.Decline] = "decline",
        [(int)MessageType4.Ack] = "ack",
        [(int)MessageType4.Nak] = "nak",
        [(int)MessageType4.Release] = "release",
        [(int)MessageType4.Inform] = "inform",
    };

    private static readonly Dictionary<int, string> Names6 = new()
    {
        [(int)MessageType6.Solicit] = "solicit",
        [(int)MessageType6.Advertise] = "advertise",
        [(int)MessageType6.Request] = "request",
        [(int)MessageType6.Confirm] = "confirm",
        [(int)MessageType6.Renew] = "renew",
        [(int)MessageType6.Rebind] = "rebind",
        [(int)MessageType6.Reply] = "reply",
        [(int)MessageType6.Release] = "release",
        [(int)MessageType6.Decline] = "decline",
        [(int)MessageType6.InformationRequest] = "infrequest",
    };

    /// <summary>Readable packets, by message type.</summary>
    public long[] Received { get; } = new long[256];

    /// <summary>By message type.</summary>
    public long[] Sent { get; } = new long[256];

    /// <summary>By <see cref="DropReason"/>.</summary>
    public long[] Dropped { get; } = new long[Enum.GetValues<DropReason>().Length];

    /// <summary>The counts under Kea's names.</summary>
    public IEnumerable<(string Name, long Count)> Named()
    {
        var (prefix, names) = family == Family.V4 ? ("pkt4", Names4) : ("pkt6", Names6);
        int[] replies = family == Family.V4
            ? [(int)MessageType4.Offer, (int)MessageType4.Ack, (int)MessageType4.Nak]
            : [(int)MessageType6.Advertise, (int)MessageType6.Reply];
        var unreadable = Dropped[(int)DropReason.Malformed];
        return
        [
            ($"{prefix}-received", Received.Sum() + unreadable),
            ($"{prefix}-sent", Sent.Sum()),
            ($"{prefix}-parse-failed", unreadable),
            ($"{prefix}-receive-drop", Dropped.Sum()),
            ($"{prefix}-unknown-received", Received.Where((_, type) => !names.ContainsKey(type)).Sum()),
            .. names.Select(name => ($"{prefix}-{name.Value}-received", Received[name.Key])),
            .. replies.Select(type => ($"{prefix}-{names[type]}-sent", Sent[type])),
        ];
    }
}
