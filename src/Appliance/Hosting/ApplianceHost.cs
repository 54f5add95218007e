using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Documents;
using ZtpAppliance.Storage;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>The running appliance: every part, wired together, started in order and stopped in reverse.</summary>
internal sealed partial class ApplianceHost : IAsyncDisposable
{
    private static readonly TimeSpan LookAtSettingsEvery = TimeSpan.FromMilliseconds(500);

    private readonly Teardown _parts = new();
    private readonly Channel<bool> _reloads = Channel.CreateBounded<bool>(1);
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<Func<CancellationToken, Task>> _jobs = [];
    private readonly LiveSettings _settings;
    private readonly ILogger _log;

    private ApplianceHost(LiveSettings settings, ILogger log) => (_settings, _log) = (settings, log);

    /// <summary>The settings in force, with the ports that were really taken.</summary>
    public Settings Settings => _settings.Current;

    public AdminContext Context { get; private set; } = null!;

    public AdminServer Admin { get; private set; } = null!;

    public Listeners Listeners { get; private set; } = null!;

    /// <summary>Returns once every listener is bound. Call <see cref="Run"/> next.</summary>
    /// <param name="dhcpOptions">For the demo, which runs on loopback.</param>
    public static async Task<ApplianceHost> Start(
        LiveSettings settings, ILoggerFactory logs, TimeProvider time, DhcpServerOptions? dhcpOptions = null)
    {
        var host = new ApplianceHost(settings, logs.CreateLogger<ApplianceHost>());
        try
        {
            await host.Wire(logs, time, dhcpOptions ?? new());
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Follows the settings, the site and the switches until it is told to stop. A fault in any of those ends it.</summary>
    public async Task Run(CancellationToken stop)
    {
        await using var registration = stop.Register(Stop);
        var jobs = _jobs.Select(job => Task.Run(() => job(_stopping.Token), CancellationToken.None)).ToList();
        await Task.WhenAny(jobs);
        await _stopping.CancelAsync();
        try
        {
            await Task.WhenAll(jobs);
        }
        catch (OperationCanceledException)
        {
            LogStopping(_log);
        }
    }

    /// <summary>Asks for the settings and the site to be read again.</summary>
    public void Reload() => _reloads.Writer.TryWrite(true);

    public void Stop() => _stopping.Cancel();

    public async ValueTask DisposeAsync()
    {
        await _parts.DisposeAsync();
        _stopping.Dispose();
    }

    private async Task Wire(ILoggerFactory logs, TimeProvider time, DhcpServerOptions dhcpOptions)
    {
        LogProblems();
        _parts.Add(SiteLock.Take(Settings.Site));
        var reading = Task.Run(() => new SiteWatcher(Settings.Site.Root, Settings.SiteOptions(), time, logs.CreateLogger<SiteWatcher>()));
        var database = _parts.Add(Database.Open(Settings.Database, time));
        var site = await reading;
        await site.SettleAsync();
        var switches = _parts.Add(
            new SwitchTable(database.Fleet, record => record.ProfileIn(site.Current), time, logs.CreateLogger<SwitchTable>()));
        var tokens = new BootTokens(database.Fleet.Secret);
        var policy = new NvosPolicy(() => Settings, () => site.Current, switches.FindByPort, new(tokens));
        dhcpOptions = dhcpOptions with { AllocationOffset = database.TakeAllocationOffset() };
        var succession = new Succession(switches, () => site.Current, time);
        var dhcp = _parts.Add(
            new DhcpHosting(Settings, dhcpOptions, database, policy, new SwitchObserver(new(switches), succession), logs, time));
        await dhcp.Start();
        dhcp.Configuration.Changed += () => site.Reconfigure(dhcp.InForce(Settings).SiteOptions());
        switches.StateChanged += change => dhcp.Scripts.Observe(change, site.Current);

        var leases = new LeaseDirectory(dhcp.Server, database.Fleet.IsShared, time);
        var downloads = new Downloads(switches, time);
        var provisioner = new Provisioner(() => site.Current, () => Settings.Serving, switches, downloads, leases, tokens, time);
        Listeners = await Listeners.Start(Settings.Start, provisioner, new(switches, leases, time), _parts, logs, time);
        _settings.Bind(Listeners.ApplyTo);

        var node = new NodeReporter(database.Nodes, _settings, site, () => OwnHealth(dhcp.Server.Health, switches), time);
        Context = new()
        {
            Version = ProductVersion.Text,
            SiteFolder = Settings.Site.Root,
            Time = time,
            Dhcp = dhcp.Server,
            DhcpConfiguration = dhcp.Configuration,
            Audit = dhcp.Audit,
            Reload = () => Task.Run(() => Reload(dhcp, site, asked: true)),
            Stop = Stop,
            Backup = database.Backup,
            Site = site,
            Switches = switches,
            Downloads = downloads,
            ServerUrl = address => Settings.ServerUrl(address),
            Health = node.Health,
            SettingsProblems = () => _settings.Problems,
            Nodes = node.Nodes,
        };

        Admin = _parts.Add(await AdminHosting.Start(Settings.Admin, Context, Listeners.Tftp, logs));
        _jobs.AddRange(site.RunAsync, new FleetMonitor(switches, downloads, time).RunAsync, stop => FollowSettings(dhcp, site, stop));
        _jobs.Add(stop => succession.RunAsync(dhcp.Server.Leases, stop));
        if (database.Fleet.IsShared)
        {
            _jobs.AddRange(node.RunAsync, leases.FollowOtherNodes);
        }

        LogReady();
    }

    private HealthReport OwnHealth(DhcpHealth dhcp, SwitchTable switches)
    {
        var refused = _settings.Problems.FirstOrDefault(problem => problem.Severity == Severity.Error);
        string?[] problems = [.. Settings.Waiting, .. dhcp.Waiting, dhcp.StoreFailure, switches.Fault];
        string?[] warnings =
        [
            refused is null ? null : $"The changed settings were refused, and the old ones still serve. {refused}",
            _settings.Problems.FirstOrDefault(problem => problem.Rule == LiveSettings.RestartNeeded)?.ToString(),
            Listeners.Warning,
        ];
        return new([.. problems.OfType<string>().Distinct()], [.. warnings.OfType<string>()]);
    }

    private async Task FollowSettings(DhcpHosting dhcp, SiteWatcher site, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(LookAtSettingsEvery);
        while (await timer.WaitForNextTickAsync(stop))
        {
            Reload(dhcp, site, asked: _reloads.Reader.TryRead(out _));
        }
    }

    /// <summary>
    /// Reads the settings again if they have changed or somebody has asked, and gives the problems of the latest reading.
    /// </summary>
    private IReadOnlyList<Problem> Reload(DhcpHosting dhcp, SiteWatcher site, bool asked)
    {
        lock (_reloads)
        {
            if (_settings.HasChanged() || asked)
            {
                var applied = _settings.Reload(settings => dhcp.Apply(settings, discardEdits: asked));
                LogProblems();
                LogReload(
                    _log, applied ? LogLevel.Information : LogLevel.Error, applied ? "in force" : "refused; the old ones still serve");
                site.Reconfigure(dhcp.InForce(Settings).SiteOptions());
                Admin.Reconfigure(Settings.Admin.Hosts, Settings.Admin.Webhooks);
            }

            return _settings.Problems;
        }
    }

    private void LogProblems()
    {
        foreach (var problem in _settings.Problems)
        {
            LogNotice(_log, problem.Severity == Severity.Error ? LogLevel.Error : LogLevel.Warning, problem);
        }
    }

    private void LogReady()
    {
        foreach (var warning in Settings.Waiting.Append(Listeners.Warning).OfType<string>())
        {
            LogNotice(_log, LogLevel.Warning, warning);
        }

        var dhcp = string.Join(" and ", Settings.Dhcp.Select(family => $"DHCPv{(int)family.Family}").DefaultIfEmpty("no DHCP"));
        LogReady(_log, ProductVersion.Text, Settings.Site.Root, dhcp, Listeners);
    }

    [LoggerMessage(LogLevel.Information, "ztp {Version} is serving {Site}: {Dhcp}, {Listeners}")]
    private static partial void LogReady(ILogger log, string version, string site, string dhcp, Listeners listeners);

    [LoggerMessage(Message = "{Notice}")]
    private static partial void LogNotice(ILogger log, LogLevel level, object notice);

    [LoggerMessage(Message = "The settings were read again and are {Result}")]
    private static partial void LogReload(ILogger log, LogLevel level, string result);

    [LoggerMessage(LogLevel.Information, "Stopping")]
    private static partial void LogStopping(ILogger log);
}
