using Microsoft.Extensions.Logging;
using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>
/// Plays a series of packets to a new DHCP server that has the NVOS policy and no sockets. A byte before each packet
/// says how it arrives: bit 0 by unicast, bit 1 with its address found in use, and the rest how much later.
/// </summary>
internal sealed class Conversation : TimeProvider, IWire, IDhcpObserver, ILeaseStore, ILogger
{
    private readonly Queue<Probe> _probes = new();
    private DateTimeOffset _now = Fixture.Now;
    private int _replies;

    public static ReadOnlySpan<byte> Separator => "<|>"u8;

    public static bool Run4(byte[] input) => new Conversation().Play(Family.V4, input);

    public static bool Run6(byte[] input) => new Conversation().Play(Family.V6, input);

    public override DateTimeOffset GetUtcNow() => _now;

    void IWire.Send(Reply reply)
    {
        _replies++;
        if (!(reply.Request.Family == Family.V4
            ? Codec4.TryParse(reply.Payload, out _, out var fault)
            : Codec6.TryParse(reply.Payload, out _, out fault)))
        {
            throw new InvalidOperationException($"Our own reply is malformed: {fault}");
        }
    }

    void IWire.Probe(Probe probe) => _probes.Enqueue(probe);

    void IDhcpObserver.Observe(DhcpEvent happened)
    {
    }

    IEnumerable<Lease> ILeaseStore.Load() => [];

    IReadOnlyList<LeaseRow> ILeaseStore.Commit(IReadOnlyList<LeaseChange> changes) => [];

    IReadOnlyList<LeaseRow> ILeaseStore.ReadChangesByOthers() => [];

    Identifier ILeaseStore.ServerDuid(Identifier proposed) => Packets.ServerDuid;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    // The server survives an exception by logging it, which would hide it from the fuzzer.
    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (exception is not null)
        {
            throw new InvalidOperationException(formatter(state, exception), exception);
        }
    }

    private bool Play(Family family, ReadOnlySpan<byte> input)
    {
        var policy = new NvosPolicy(() => Fixture.Settings, () => Fixture.Site, _ => null, new(new(new byte[32])));
        var engine = new Engine(new(), this, policy, this, this, this);
        engine.State.Configure(family, Fixture.Dhcp(family));
        engine.Open(default);
        foreach (var range in input.Split(Separator))
        {
            if (input[range] is [var how, .. var packet])
            {
                _now += TimeSpan.FromMinutes((how >> 2) * 2);
                engine.Dispatcher.Receive(Packets.ArrivalOf(family, isUnicast: (how & 1) != 0), packet);
                Settle(engine, isInUse: (how & 2) != 0);
            }
        }

        return _replies > 0;
    }

    private void Settle(Engine engine, bool isInUse)
    {
        while (engine.Dispatcher.HasWork)
        {
            engine.Dispatcher.Work(this);
            if (_probes.TryDequeue(out var probe))
            {
                engine.Dispatcher.Probed(probe, isInUse ? "another machine answers there" : null);
            }

            engine.Commits.CommitWaiting();
        }
    }
}
