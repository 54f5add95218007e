using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Admin.Kea.Scripts;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Storage;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>The DHCP server, the way by which settings reach it, and those who hear what it does.</summary>
internal sealed class DhcpHosting : IDhcpObserver, IAsyncDisposable
{
    private readonly IDhcpObserver _switches;
    private volatile Settings _settings;

    public DhcpHosting(
        Settings settings,
        DhcpServerOptions options,
        Database database,
        IClientPolicy policy,
        IDhcpObserver switches,
        ILoggerFactory logs,
        TimeProvider time)
    {
        (_settings, _switches) = (settings, switches);
        Audit = new(time, logs.CreateLogger<AuditLog>());
        Scripts = new(time, logs.CreateLogger<ScriptRunner>());
        Server = new(options, database.Leases, policy, this, logs.CreateLogger<DhcpServer>(), time);
        Configuration = new(Server, database.Reservations, time, logs.CreateLogger<RunningConfiguration>());
        Configuration.Changed += () => ConfigureListeners(InForce(_settings));
    }

    public DhcpServer Server { get; }

    public RunningConfiguration Configuration { get; }

    public AuditLog Audit { get; }

    public ScriptRunner Scripts { get; }

    public Task Start()
    {
        // Before the first packet, so that no lease goes unrecorded.
        ConfigureListeners(_settings);
        return Configuration.Start(_settings.Dhcp4, _settings.Dhcp6);
    }

    /// <param name="discardEdits">What commands have changed goes, even where the files are as they were.</param>
    public void Apply(Settings settings, bool discardEdits)
    {
        _settings = settings;
        Configuration.Load(settings.Dhcp4, settings.Dhcp6, discardEdits);
    }

    /// <summary>The settings with DHCP as commands have edited it.</summary>
    public Settings InForce(Settings settings) =>
        settings with { Dhcp4 = Server.Configuration(Family.V4), Dhcp6 = Server.Configuration(Family.V6) };

    public void Observe(DhcpEvent happened)
    {
        Audit.Observe(happened);
        Scripts.Observe(happened);
        _switches.Observe(happened);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Configuration.Dispose();
        await Scripts.DisposeAsync();
        await Audit.DisposeAsync();
    }

    private void ConfigureListeners(Settings settings)
    {
        Audit.Configure(settings.AuditFolder, settings.Site.Audit, settings.Dhcp);
        Scripts.Configure(settings.Scripts, [.. settings.Dhcp]);
    }
}
