using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>
/// Finds out whether addresses are in use, many at once. On our own links it asks by ARP, which no host firewall
/// ignores and which tells the client itself from a stranger; beyond a router it pings.
/// </summary>
internal sealed class Prober : IDisposable
{
    /// <summary>How many addresses can be probed at a time.</summary>
    public const int Capacity = 4096;

    /// <summary>How many packets are read before other sockets get their turn.</summary>
    private const int Stint = 64;

    private readonly Dictionary<Address, Attempt> _attempts = [];
    private readonly PriorityQueue<Attempt, TimeSpan> _deadlines = new();
    private readonly byte[] _buffer = new byte[128];
    private readonly Poller _poller;
    private readonly Func<TimeSpan> _clock;
    private readonly Action<Probe, string?> _finished;
    private readonly EthernetSocket _arp;
    private readonly Socket _icmp;

    /// <param name="finished">Hears who answered, or null if nobody did.</param>
    public Prober(Poller poller, Func<TimeSpan> clock, Action<Probe, string?> finished)
    {
        (_poller, _clock, _finished) = (poller, clock, finished);
        _arp = new(EtherType.Arp, receives: true);
        _icmp = new(AddressFamily.InterNetwork, SocketType.Raw, ProtocolType.Icmp) { Blocking = false };
        poller.Watch(_arp.Handle, ReadArp);
        poller.Watch(_icmp.SafeHandle, ReadIcmp);
    }

    public TimeSpan? NextDeadline => _deadlines.TryPeek(out _, out var deadline) ? deadline : null;

    /// <param name="ourMac">Null if the link is not Ethernet.</param>
    /// <returns>False if too many probes are under way.</returns>
    public bool TryStart(Probe probe, MacAddress? ourMac)
    {
        if (_attempts.TryGetValue(probe.Offer.Address, out var running))
        {
            // The client asked again. Its latest transaction is the one to answer.
            running.Probe = probe;
            return true;
        }

        if (_attempts.Count == Capacity)
        {
            return false;
        }

        Ask(_attempts[probe.Offer.Address] = new(probe, ourMac));
        return true;
    }

    public void Tick()
    {
        while (NextDeadline <= _clock())
        {
            var attempt = _deadlines.Dequeue();
            if (_attempts.GetValueOrDefault(attempt.Probe.Offer.Address) != attempt)
            {
                continue;
            }

            if (attempt.Sent < attempt.Probe.Settings.Requests)
            {
                Ask(attempt);
            }
            else
            {
                Finish(attempt.Probe.Offer.Address, null);
            }
        }
    }

    /// <summary>The probes that are under way end as if nobody had answered.</summary>
    public void Dispose()
    {
        _attempts.Keys.ToList().ForEach(address => Finish(address, null));
        _poller.Forget(_arp.Handle);
        _poller.Forget(_icmp.SafeHandle);
        _arp.Dispose();
        _icmp.Dispose();
    }

    // A probe that cannot be sent goes unanswered like any other: better an unchecked offer than none.
    private void Ask(Attempt attempt)
    {
        var (probe, target) = (attempt.Probe, attempt.Probe.Offer.Address);
        attempt.Sent++;
        _deadlines.Enqueue(attempt, _clock() + TimeSpan.FromMilliseconds(probe.Settings.ReplyTimeoutMilliseconds));
        if (probe.From is { } ours && attempt.OurMac is { } mac)
        {
            _arp.Send(probe.Client.Request.Arrival.Link.Index, EthernetSocket.Broadcast, Packets.ArpRequest(mac, ours, target));
            return;
        }

        try
        {
            _icmp.SendTo(Packets.EchoRequest((ushort)attempt.Sent), new IPEndPoint(target.ToIPAddress(), 0));
        }
        catch (SocketException)
        {
        }
    }

    private void ReadArp()
    {
        for (var i = 0; i < Stint && _arp.Receive(_buffer) is { IsEmpty: false } packet; i++)
        {
            if (Packets.ArpSender(packet) is var (mac, address) && _attempts.TryGetValue(address, out var attempt))
            {
                Finish(address, mac == attempt.Probe.Client.Request.Mac ? null : $"{mac} answered ARP for it");
            }
        }
    }

    private void ReadIcmp()
    {
        for (var i = 0; i < Stint && _icmp.Receive(_buffer, SocketFlags.None, out _) is > 0 and var length; i++)
        {
            if (Packets.EchoReplySender(_buffer.AsSpan(0, length)) is { } address)
            {
                Finish(address, "it answered a ping");
            }
        }
    }

    private void Finish(Address address, string? finding)
    {
        if (_attempts.Remove(address, out var attempt))
        {
            _finished(attempt.Probe, finding);
        }
    }

    private sealed class Attempt(Probe probe, MacAddress? ourMac)
    {
        public Probe Probe { get; set; } = probe;

        public MacAddress? OurMac => ourMac;

        public int Sent { get; set; }
    }
}
