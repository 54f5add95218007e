using Microsoft.Extensions.Logging;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>
/// The one thread that receives, decides and sends. It sleeps until there is a packet, a commit, a change or a timer.
/// </summary>
internal sealed partial class PacketLoop : IDisposable
{
    /// <summary>
    /// How often a socket that could not be opened is tried again. A missing interface needs no timer: the kernel tells us.
    /// </summary>
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    /// <summary>Waking for a packet costs more than deciding it, so after some work the next packets get this long to gather.</summary>
    private static readonly TimeSpan Gather = TimeSpan.FromMilliseconds(1);

    private readonly Poller _poller = new();
    private readonly InterfaceChanges _changes = new();
    private readonly Engine _engine;
    private readonly Network _network;
    private readonly ILogger _logger;
    private readonly Func<TimeSpan> _clock;
    private Thread? _thread;
    private TimeSpan? _retryAt;
    private volatile NetworkStatus _status = new([], [], []);
    private volatile bool _isStale;
    private volatile bool _isStopping;

    public PacketLoop(Engine engine, DhcpServerOptions options, ILogger logger, TimeProvider time)
    {
        var start = time.GetTimestamp();
        (_engine, _logger, _clock) = (engine, logger, () => time.GetElapsedTime(start));
        _network = new(engine, options, _poller, _clock);
        _poller.Watch(_changes.Handle, () =>
        {
            _changes.Clear();
            _isStale = true;
        });
    }

    public NetworkStatus Status => _status;

    /// <summary>Opens the sockets of the interfaces that are there. Packets wait in them until <see cref="Start"/>.</summary>
    /// <exception cref="ListenException">One cannot be opened.</exception>
    public void Bind()
    {
        var status = _network.Reconcile(NetworkInterfaces.Read());
        Publish(status.Failures is [var failure, ..] ? throw failure : status);
    }

    /// <summary>The thread inherits the caller's network namespace.</summary>
    public void Start()
    {
        _thread = new(Run) { Name = "dhcp", IsBackground = true };
        _thread.Start();
    }

    public void Wake() => _poller.Wake();

    /// <summary>Has the sockets follow a new configuration.</summary>
    public void Reconfigure()
    {
        _isStale = true;
        Wake();
    }

    /// <summary>Sends the replies that are ready, and closes the sockets.</summary>
    public void Dispose()
    {
        _isStopping = true;
        Wake();
        _thread?.Join();
        _network.Dispose();
        _changes.Dispose();
        _poller.Dispose();
        _status = new([], [], []);
    }

    private void Run()
    {
        for (var isLast = false; !isLast;)
        {
            isLast = _isStopping;
            try
            {
                Turn();
            }
            catch (Exception e)
            {
                _engine.Reporter.Fault(e);
            }
        }
    }

    private void Turn()
    {
        if (_isStale || _retryAt <= _clock())
        {
            (_isStale, _retryAt) = (false, _clock() + RetryInterval);
            Publish(_network.Reconcile(NetworkInterfaces.Read()));
            _retryAt = _status.Failures.Count > 0 ? _retryAt : null;
        }

        var hadWork = _engine.Dispatcher.HasWork;
        _engine.Dispatcher.Work(_network);
        var deadline = _network.Tick();
        if (hadWork && _engine.Dispatcher.IsCaughtUp)
        {
            Thread.Sleep(Gather);
        }

        deadline = deadline is null || _retryAt < deadline ? _retryAt : deadline;
        _poller.Wait(_engine.Dispatcher.HasWork || _isStopping ? TimeSpan.Zero : deadline - _clock());
    }

    private void Publish(NetworkStatus status)
    {
        foreach (var trouble in status.Troubles.Except(_status.Troubles))
        {
            LogTrouble(trouble);
        }

        foreach (var (service, addresses) in Describe(status).Except(Describe(_status)))
        {
            LogServing(service, addresses);
        }

        _status = status;

        static IEnumerable<(string, string)> Describe(NetworkStatus status) =>
            status.Serving.Select(link => (link.Wanted.Service, string.Join(", ", link.Wanted.Link.Addresses)));
    }

    [LoggerMessage(LogLevel.Information, "Serving {Service} ({Addresses})")]
    private partial void LogServing(string service, string addresses);

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    private partial void LogTrouble(string trouble);
}
