using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Sockets;

/// <summary>A real server, with sockets and threads.</summary>
internal sealed class Running : IDhcpObserver, IAsyncDisposable
{
    private Running(DhcpServerOptions options) =>
        Server = new(
            options,
            Store,
            new SwitchPolicy { Url = "http://SERVER/ztp.json" },
            this,
            NullLogger<DhcpServer>.Instance,
            TimeProvider.System);

    public DhcpServer Server { get; }

    public MemoryStore Store { get; } = new();

    public ConcurrentQueue<DhcpEvent> Events { get; } = new();

    public static Task<Running> On(Host host, Family family, string configuration) =>
        host.Inside(() => Start(new(), family, configuration));

    public static Running OnLoopback(string configuration) =>
        Start(new() { LoopbackOnly = true, Ports4 = new(0, 0, 0) }, Family.V4, configuration);

    public Task Saw(DhcpEventKind kind) =>
        Eventually.True(
            () => Events.Any(happened => happened.Kind == kind),
            () => $"{kind}; unanswered: {string.Join('\n', Server.Unanswered)}");

    public Task Is(Func<DhcpHealth, bool> condition) =>
        Eventually.True(() => condition(Server.Health), () => $"health to change from '{string.Join(' ', Server.Health.Waiting)}'");

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    void IDhcpObserver.Observe(DhcpEvent happened) => Events.Enqueue(happened);

    private static Running Start(DhcpServerOptions options, Family family, string text)
    {
        var (running, configuration) = (new Running(options), Rig.Parse(family, text));
        running.Server.Start(family == Family.V4 ? configuration : null, family == Family.V6 ? configuration : null);
        return running;
    }
}
