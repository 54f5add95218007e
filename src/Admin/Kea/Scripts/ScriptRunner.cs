using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Admin.Kea.Scripts;

/// <summary>Hands DHCP events and switches' changes of state to the queue of each script that wants them, and never waits.</summary>
public sealed class ScriptRunner(TimeProvider time, ILogger<ScriptRunner> log) : IDhcpObserver, IAsyncDisposable
{
    private readonly Dictionary<string, ScriptQueue> _queues = [];
    private volatile (ScriptHook Hook, ScriptQueue Queue)[] _hooks = [];
    private volatile Family[] _removeExpired = [];

    /// <summary>A script that stays keeps the events that wait for it. One of run_script hears only its own family's.</summary>
    public void Configure(IReadOnlyList<ScriptHook> own, IReadOnlyList<DhcpConfiguration> configurations)
    {
        List<ScriptHook> hooks = [.. own, .. configurations.SelectMany(configuration => configuration.Process.Scripts, OfKea)];
        foreach (var gone in _queues.Keys.Except(hooks.Select(hook => hook.Path)).ToList())
        {
            _queues[gone].Dispose();
            _queues.Remove(gone);
        }

        _removeExpired = [.. configurations.Where(configuration => configuration.Expiry.FlushWait == TimeSpan.Zero)
            .Select(configuration => configuration.Family)];
        _hooks = [.. hooks.Select(
            hook => (hook, _queues.GetValueOrDefault(hook.Path) ?? (_queues[hook.Path] = new(hook.Path, time, log))))];
    }

    public void Observe(DhcpEvent happened)
    {
        if (_hooks.Length > 0 && happened.Lease is not null)
        {
            AddAll(happened);
        }
    }

    public void Observe(StateChange change, Site site)
    {
        var status = new SwitchStatus(change.Switch.Id, change.Switch, change.Switch.ProfileIn(site), change.To);
        Add(HookPoints.Of(change.To.State), () => ScriptVariables.Of(SwitchView.Of(status, mayQuote: false), change.From.Name()));
    }

    public async ValueTask DisposeAsync()
    {
        var stopped = Task.WhenAll(_queues.Values.Select(queue => queue.Stopped));
        Configure([], []);
        await stopped;
    }

    private static ScriptHook OfKea(DhcpConfiguration configuration, string path) => new(
        path,
        HookPoints.All.Where(point => point.Contains($"{(int)configuration.Family}_", StringComparison.Ordinal)).ToHashSet(),
        TimeSpan.FromSeconds(ScriptHook.DefaultSeconds));

    private void AddAll(DhcpEvent happened)
    {
        foreach (var point in HookPoints.Of(happened))
        {
            Add(point, () => ScriptVariables.Of(point, happened, _removeExpired.Contains(happened.Family)));
        }
    }

    private void Add(string point, Func<ScriptVariables> variables)
    {
        foreach (var (hook, queue) in _hooks.Where(pair => pair.Hook.Points.Contains(point)))
        {
            queue.Add(point, hook.Timeout, variables);
        }
    }
}
