using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Hosting;
using ZtpAppliance.Appliance.Logging;

namespace ZtpAppliance.Appliance.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        Command command = new("serve", "Run the appliance in the foreground. SIGHUP rereads the settings and the site; SIGTERM stops it.");
        var interfaces = new InterfaceOptions(command);
        Option<bool> verbose = new("--verbose", "-v") { Description = "Log each DHCP message too." };
        command.Options.Add(verbose);
        command.SetAction((parsed, stop) => Serve(new(parsed.Site(), interfaces.Read(parsed)), parsed.GetValue(verbose), stop));
        return command;
    }

    private static async Task<int> Serve(SettingsSource source, bool verbose, CancellationToken stop)
    {
        if (!Directory.Exists(source.Site.Root) && source.Shortcut is null)
        {
            throw new CommandException($"There is no site at {source.Site.Root}. Make one with 'ztp init', or name another with --site.");
        }

        var settings = new LiveSettings(source);
        using var keaLoggers = new KeaLoggers();
        using var logs = LogSetup.Create(settings.Current, verbose, keaLoggers);
        keaLoggers.Configure(settings.Current.Dhcp, logs.CreateLogger<KeaLoggers>());
        var systemd = new SystemdNotifier();
        using var ignoreEarlyHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal => signal.Cancel = true);
        await using var host = await ApplianceHost.Start(settings, logs, TimeProvider.System);
        var running = host.Context.DhcpConfiguration;
        running.Changed += () => keaLoggers.Configure(running.All, logs.CreateLogger<KeaLoggers>());
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => host.Reload());
        systemd.Notify(ServiceState.Ready);
        await host.Run(stop);
        systemd.Notify(ServiceState.Stopping);
        return Cli.Fine;
    }
}
