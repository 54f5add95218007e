using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>
/// All the server's sockets, kept in step with the configuration and the machine's interfaces. It belongs to the packet
/// thread.
/// </summary>
internal sealed class Network : IWire, IDisposable
{
    /// <summary>
    /// How many batches are read from a socket in one turn. Reading is far cheaper than deciding, so a flood ends up in the
    /// inbox, which drops the oldest, rather than in the kernel, which drops the newest.
    /// </summary>
    private const int BatchesPerTurn = 8;

    private readonly Dictionary<(Family, int), LinkSocket> _links = [];
    private readonly List<RouterAdvertiser> _advertisers = [];
    private readonly DatagramBatch _received = new();
    private readonly Engine _engine;
    private readonly DhcpServerOptions _options;
    private readonly Poller _poller;
    private readonly Func<TimeSpan> _clock;
    private readonly Sender _sender;
    private Prober? _prober;

    public Network(Engine engine, DhcpServerOptions options, Poller poller, Func<TimeSpan> clock) =>
        (_engine, _options, _poller, _clock, _sender) = (engine, options, poller, clock, new(Failed));

    /// <summary>Opens and closes sockets until they fit. One that is still wanted is left alone, so it loses no packet.</summary>
    public NetworkStatus Reconcile(IReadOnlyList<InterfaceState> interfaces)
    {
        var (v4, v6) = (_engine.State.Configuration(Family.V4), _engine.State.Configuration(Family.V6));
        var plan = new LinkPlan(new[] { v4, v6 }.OfType<DhcpConfiguration>(), interfaces, _options.LoopbackOnly);
        List<ListenException> failures = [];
        _sender.Flush();
        _links.Keys.Except(plan.Links.Select(wanted => wanted.Key)).ToList().ForEach(Close);
        plan.Links.ForEach(wanted => Try(() => Open(wanted)));
        if (!_options.LoopbackOnly)
        {
            Try(() => _sender.Follow(v4?.Interfaces));
            Try(() => FollowPingCheck(v4));
            foreach (var link in _links.Values.Where(link => link.Wanted.Family == Family.V6))
            {
                Try(() => FollowAdvertisements(link, v6!));
            }
        }

        _advertisers.Clear();
        _advertisers.AddRange(_links.Values.Select(link => link.Advertiser).OfType<RouterAdvertiser>());
        _engine.Responder.OurAddresses = plan.Links.SelectMany(wanted => wanted.Link.Addresses).ToHashSet();
        return new([.. _links.Values.Select(link => (link.Wanted, link.Port))], plan.Waiting, failures);

        void Try(Action open)
        {
            try
            {
                open();
            }
            catch (ListenException e)
            {
                failures.Add(e);
            }
        }
    }

    /// <summary>Runs the timers that are due and sends what is batched.</summary>
    /// <returns>When the next timer is due; null if none is running.</returns>
    public TimeSpan? Tick()
    {
        _sender.Flush();
        _prober?.Tick();
        var next = _prober?.NextDeadline;
        foreach (var advertiser in _advertisers)
        {
            advertiser.Tick();
            next = next < advertiser.NextDeadline ? next : advertiser.NextDeadline;
        }

        return next;
    }

    public void Send(Reply reply)
    {
        if (_options.LoopbackOnly && (reply.Frame is not null || !reply.Destination.IsLoopback))
        {
            Failed(reply, "this server sends to loopback addresses only");
        }
        else if (_links.TryGetValue((reply.Request.Family, reply.Request.Arrival.Link.Index), out var link))
        {
            _sender.Send(reply, link);
        }
        else
        {
            Failed(reply, "the interface is no longer served");
        }
    }

    public void Probe(Probe probe)
    {
        var request = probe.Client.Request;
        if (_prober is null)
        {
            // Health says why there is no socket to probe with.
            _engine.Dispatcher.Probed(probe, null);
        }
        else if (!_prober.TryStart(probe, _links.GetValueOrDefault((request.Family, request.Arrival.Link.Index))?.Wanted.Mac))
        {
            _engine.Reporter.Drop(request, new(DropReason.Overload, "too many addresses are being probed", probe.Client));
        }
    }

    public void Dispose()
    {
        _sender.Flush();
        _links.Keys.ToList().ForEach(Close);
        _prober?.Dispose();
        _sender.Dispose();
    }

    private void Failed(Reply reply, string why) =>
        _engine.Reporter.Drop(
            reply.Request, new(DropReason.SendFailed, $"the reply to {reply.Destination} could not be sent: {why}"));

    private void Open(WantedLink wanted)
    {
        if (!_links.TryGetValue(wanted.Key, out var link))
        {
            var ports = wanted.Family == Family.V4 ? _options.Ports4 : _options.Ports6;
            _links[wanted.Key] = link = new(wanted, SocketOpener.Udp(wanted, ports.Server, _options.LoopbackOnly));
            _poller.Watch(link.Socket.SafeHandle, () => Read(link));
        }

        link.Wanted = wanted;
    }

    private void Close((Family, int) key)
    {
        _links.Remove(key, out var link);
        _poller.Forget(link!.Socket.SafeHandle);
        link.Dispose();
    }

    private void FollowPingCheck(DhcpConfiguration? configuration)
    {
        if (configuration?.Subnets.Any(subnet => subnet.Settings.PingCheck.Enabled) == true)
        {
            _prober ??= SocketOpener.Raw(
                "probe addresses before it offers them", () => new Prober(_poller, _clock, _engine.Dispatcher.Probed));
        }
        else
        {
            _prober?.Dispose();
            _prober = null;
        }
    }

    // Hosts ignore an advertisement that does not come from a link-local address (RFC 4861 section 6.1.2).
    private void FollowAdvertisements(LinkSocket link, DhcpConfiguration configuration)
    {
        var wanted = link.Wanted;
        if (configuration.RouterAdvertisements is { } settings && wanted.Link.Addresses.Any(address => address.IsLinkLocal)
            && configuration.Subnets.Where(subnet => subnet.Interface == wanted.Link.Name).ToList() is { Count: > 0 } subnets)
        {
            link.Advertiser ??= SocketOpener.Raw("send router advertisements", () => new RouterAdvertiser(wanted, _poller, _clock));
            link.Advertiser.Advertise(settings, subnets.Select(subnet => subnet.Prefix), wanted.Mac);
        }
        else
        {
            link.Advertiser?.Dispose();
            link.Advertiser = null;
        }
    }

    private void Read(LinkSocket link)
    {
        for (var (batches, count) = (0, DatagramBatch.Capacity); batches < BatchesPerTurn && count == DatagramBatch.Capacity; batches++)
        {
            count = _received.Receive(link.Socket);
            for (var i = 0; i < count; i++)
            {
                var datagram = _received[i];
                var arrival = new Arrival(
                    link.Wanted.Link, Address.From(datagram.Source), datagram.SourcePort, Address.From(datagram.Destination));
                if (datagram.IsTruncated)
                {
                    _engine.Reporter.DropMalformed(arrival, $"it is longer than {DatagramBatch.MaxPayload} bytes");
                }
                else
                {
                    _engine.Dispatcher.Receive(arrival, datagram.Payload);
                }
            }
        }
    }
}
