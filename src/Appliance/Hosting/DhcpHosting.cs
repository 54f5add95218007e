using Microsoft.Extensions.Logging;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Storage;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>The DHCP server, and the way by which settings reach it.</summary>
internal sealed class DhcpHosting(
    DhcpServerOptions options, Database database, IClientPolicy policy, IDhcpObserver observer, ILoggerFactory logs, TimeProvider time)
    : IAsyncDisposable
{
    public DhcpServer Server { get; } = new(options, database.Leases, policy, observer, logs.CreateLogger<DhcpServer>(), time);

    public void Start(Settings settings) => Server.Start(settings.Dhcp4, settings.Dhcp6);

    /// <summary>Puts reloaded settings into force, or adds an error and leaves the old ones serving.</summary>
    public void Apply(Settings settings, ProblemList problems)
    {
        try
        {
            Server.Configure(settings.Dhcp4, settings.Dhcp6);
        }
        catch (ListenException e)
        {
            problems.Error(new(Path.GetFileName(settings.Site.SettingsFile)), "cannot-listen", e.Message, "Then reload.");
        }
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
