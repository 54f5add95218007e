using Microsoft.Extensions.Logging;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Sockets;
using ZtpAppliance.Dhcp.Statistics;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp;

/// <summary>A DHCPv4 and DHCPv6 server: one thread for packets and one for the store. Any thread may call it.</summary>
public sealed class DhcpServer : IAsyncDisposable
{
    private const ulong LocallyAdministered = 0x02_00_00_00_00_00;

    private readonly Lock _gate = new();
    private readonly DhcpServerOptions _options;
    private readonly ILogger _logger;
    private readonly TimeProvider _time;
    private readonly Engine _engine;
    private readonly Dictionary<Family, Reclaimer> _reclaimers;
    private volatile PacketLoop? _loop;
    private LeaseWriter? _writer;

    public DhcpServer(
        DhcpServerOptions options, ILeaseStore store, IClientPolicy policy, IDhcpObserver observer, ILogger<DhcpServer> logger,
        TimeProvider time)
    {
        (_options, _logger, _time) = (options, logger, time);
        _engine = new(options, store, policy, observer, logger, time);
        _reclaimers = Enum.GetValues<Family>().ToDictionary(family => family, family => new Reclaimer(family, Leases, time));
    }

    public LeaseBook Leases => _engine.Leases;

    public DhcpStatistics Statistics => _engine.Statistics;

    /// <summary>The latest packets that got no answer, newest first.</summary>
    public IReadOnlyList<UnansweredPacket> Unanswered => _engine.Reporter.Unanswered;

    public DhcpHealth Health => _loop?.Status is { } status
        ? new([.. status.Serving.Select(link => link.Wanted.Link.Name).Distinct()], [.. status.Troubles], _engine.Commits.Failure)
        : new([], ["The DHCP server is not running."], null);

    /// <summary>Binds, loads the leases and starts serving. An interface that is not there yet is waited for.</summary>
    /// <param name="v4">Null for no DHCPv4. With neither family, the leases can still be read and changed.</param>
    /// <exception cref="ListenException">A port is taken, or privilege is missing.</exception>
    public void Start(DhcpConfiguration? v4, DhcpConfiguration? v6)
    {
        lock (_gate)
        {
            if (_writer is not null)
            {
                throw new InvalidOperationException("A DHCP server starts only once.");
            }

            Configure(v4, v6);
            var loop = new PacketLoop(_engine, _options, _logger, _time);
            try
            {
                loop.Bind();
                var mac = loop.Status.Serving.Select(link => link.Wanted.Mac).FirstOrDefault(mac => mac is not null);
                _engine.Open(mac ?? new(LocallyAdministered | (ulong)Random.Shared.NextInt64(1L << 40)));
            }
            catch
            {
                loop.Dispose();
                throw;
            }

            _writer = new(_engine.Commits, loop.Wake, _logger);
            loop.Start();
            _loop = loop;
        }
    }

    public DhcpConfiguration? Configuration(Family family) => _engine.State.Configuration(family);

    /// <summary>Swaps the configurations. Each request sees either the old one or the new one, and none is lost.</summary>
    public void Configure(DhcpConfiguration? v4, DhcpConfiguration? v6)
    {
        lock (_gate)
        {
            Configure(Family.V4, v4);
            Configure(Family.V6, v6);
        }
    }

    /// <summary>Swaps the configuration of one family.</summary>
    public void Configure(DhcpConfiguration configuration) => Configure(configuration.Family, configuration);

    /// <summary>The port that a family listens on; null while it serves no interface.</summary>
    public int? Port(Family family) =>
        _loop?.Status.Serving.Where(link => link.Wanted.Family == family).Select(link => (int?)link.Port).FirstOrDefault();

    public bool IsEnabled(Family family) => _engine.State.IsEnabled(family);

    /// <summary>Answers nobody until <see cref="Enable"/>, or for a period.</summary>
    public void Disable(Family family, TimeSpan? period = null) => _engine.State.Disable(family, period);

    public void Enable(Family family) => _engine.State.Enable(family);

    /// <summary>Stores the leases that are waiting, sends their replies, and stops.</summary>
    public async ValueTask DisposeAsync() => await Task.Run(Stop).ConfigureAwait(false);

    private void Configure(Family family, DhcpConfiguration? configuration)
    {
        lock (_gate)
        {
            _engine.State.Configure(family, configuration);
            _reclaimers[family].Follow(configuration?.Expiry);
            _loop?.Reconfigure();
        }
    }

    private void Stop()
    {
        lock (_gate)
        {
            _reclaimers.Values.ToList().ForEach(reclaimer => reclaimer.Dispose());
            if (_loop is { } loop)
            {
                _loop = null;
                _engine.Close();
                _writer!.Dispose();
                loop.Dispose();
            }
        }
    }
}
