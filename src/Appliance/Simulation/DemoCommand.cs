using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Appliance.Hosting;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Simulator;
using ZtpAppliance.Simulator.Links;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Simulation;

/// <summary>A real appliance and a simulated rack in one process, on loopback.</summary>
internal static class DemoCommand
{
    // Slow enough to watch on a terminal.
    private const double WatchedTimeScale = 0.02;
    private const double PipedTimeScale = 0.005;

    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SettleWithin = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        Option<bool> stay = new("--stay") { Description = "Stay up until Ctrl-C. The default on a terminal." };
        Option<bool> exit = new("--exit") { Description = "End when the rack has settled. The default when the output is piped." };
        Option<bool> noBrowser = new("--no-browser") { Description = "Only print the dashboard's link." };
        Command command = new("demo", "Provision a simulated rack on loopback, with a temporary site. Needs no root.")
        {
            stay, exit, noBrowser,
        };
        command.SetAction(async (parsed, stop) =>
        {
            if (parsed.GetValue(stay) && parsed.GetValue(exit))
            {
                throw new CommandException("Give --stay or --exit, not both.", Cli.Usage);
            }

            var stays = parsed.GetValue(stay) || (TextTable.IsTerminal && !parsed.GetValue(exit));
            using var site = new DemoSite();
            await using var host = await ApplianceHost.Start(
                new LiveSettings(new(site.Folder)),
                NullLoggerFactory.Instance,
                TimeProvider.System,
                new() { LoopbackOnly = true, Ports4 = new(0, 0, 0) });
            Introduce(host, browse: stays && TextTable.IsTerminal && !parsed.GetValue(noBrowser));
            await Run(host, stays, stop);
        });
        return command;
    }

    private static void Introduce(ApplianceHost host, bool browse)
    {
        Console.WriteLine($"""
            An appliance and {DemoSite.Rack.Count} simulated switches are running on loopback.
            One switch has no profile, and one is set to fail.

            Site:      {host.Settings.Site.Root} (removed at the end)
            Dashboard: {host.Admin.SignInLink()}

            """);

        // With no display, xdg-open would start a text browser on this terminal.
        if (browse
            && (Environment.GetEnvironmentVariable("DISPLAY") ?? Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")) is not null)
        {
            try
            {
                // A link works once, so the browser gets one of its own.
                Process.Start("setsid", ["sh", "-c", "xdg-open \"$0\" </dev/null >/dev/null 2>&1", host.Admin.SignInLink().AbsoluteUri])
                    .Dispose();
            }
            catch (Win32Exception)
            {
                // The printed link will do.
            }
        }
    }

    private static async Task Run(ApplianceHost host, bool stays, CancellationToken stop)
    {
        using var power = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await using var link = RelayLink.Open(new(IPAddress.Loopback, host.Context.Dhcp.Port(Family.V4)!.Value));
        var options = new SimulatorOptions
        {
            TimeScale = TextTable.IsTerminal ? WatchedTimeScale : PipedTimeScale,
            TftpPort = host.Listeners.Bound.Tftp!.Port,
            SyslogPort = host.Listeners.Bound.Syslog!.Port,
        };
        List<SimulatedSwitch> rack = [.. DemoSite.Rack.Select(member => new SimulatedSwitch(member.Spec, link, options))];
        var fleet = new FleetView(host.Context.Switches, () => host.Context.Site.Current, TimeProvider.System);
        var running = Task.WhenAll([host.Run(power.Token), .. rack.Select(async (device, position) =>
        {
            await Task.Delay(TimeSpan.FromSeconds(20 * position * options.TimeScale), CancellationToken.None);
            await device.PowerOnAsync(power.Token);
        })]);
        try
        {
            await Watch(
                () => [.. rack.Select(device => new DemoRow(device.Report, fleet.Find(device.Report.Serial)?.Verdict))],
                host.Settings.Site,
                stays,
                stop);
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C is the way to end it.
        }
        finally
        {
            await power.CancelAsync();
            await running;
        }
    }

    private static async Task Watch(Func<List<DemoRow>> look, SiteFolder site, bool stays, CancellationToken stop)
    {
        var (view, started) = (new DemoView(), TimeProvider.System.GetTimestamp());
        using var frames = new PeriodicTimer(Frame);
        List<DemoRow> rows;
        do
        {
            await frames.WaitForNextTickAsync(stop);
            view.Show(rows = look());
            if (!stays && TimeProvider.System.GetElapsedTime(started) > SettleWithin)
            {
                throw new CommandException(
                    $"The rack has not settled in {SettleWithin.TotalMinutes} minutes. The lines above show where it stands.");
            }
        }
        while (!rows.Zip(DemoSite.Rack, (row, member) => HasSettled(row, member.Expected)).All(settled => settled));

        view.Conclude(rows);
        if (!stays)
        {
            return;
        }

        Console.WriteLine($"""

            Ctrl-C ends the demo. Until then, try these in another terminal (in a checkout, as ./ztp):
              export ZTP_SITE={site.Root}
              ztp timeline {rows[0].Switch.Serial}
              echo {DemoSite.Stranger},leaf-05,leaf,A08 >> $ZTP_SITE/profiles/inventory.csv

            """);
        while (await frames.WaitForNextTickAsync(stop))
        {
            if (look() is var now && !now.Select(Gist).SequenceEqual(rows.Select(Gist)))
            {
                view.Show(rows = now);
            }
        }

        static (string, SwitchState?) Gist(DemoRow row) => (row.Switch.Activity, row.Appliance?.State);
    }

    // The operator may have given the stranger a profile by now, so any switch that is provisioned has settled.
    private static bool HasSettled(DemoRow row, SwitchState expected) =>
        (row.Appliance?.State == expected || row.Appliance?.State == SwitchState.Provisioned)
        && (row.Switch.Status is ZtpStatus.Success or ZtpStatus.Failed || row.Appliance.State == SwitchState.Waiting);
}
