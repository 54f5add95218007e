using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Serilog;
using ZtpAppliance.Appliance.Logging;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Kea;

/// <summary>The audit log, scripts and Kea's loggers.</summary>
public sealed class RecordingTests
{
    [Fact]
    public async Task A_lease_and_an_operators_actions_reach_the_audit_log_the_scripts_and_Keas_log_file()
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.AddNetwork("lan", "192.0.2.1/24");
        var client = await TestSwitch.Rack(appliance, "MT0001");
        var site = appliance.Site;
        await Program(site, "record.sh", $"{{ echo \"point $1\"; env; echo end; }} >> {site["events.txt"]}");
        await Program(site, "stuck.sh", "sleep 600");
        var control = await appliance.ServeKeaFile(
            $$"""
            `interfaces-config`: {`interfaces`: [`lan`]}, `subnet4`: [{ {{KeaSite.Subnet4}} }],
            `loggers`: [{`name`: `kea-dhcp4`, `severity`: `DEBUG`, `output_options`: [{`output`: `state/kea.log`, `pattern`: `%-6p|%c|%m\n`}]}]
            """,
            settings: "scripts: [{path: record.sh, events: [switch_leased]}, {path: stuck.sh, timeout: 1}]",
            hooks: """
            {`library`: `/opt/libdhcp_run_script.so`, `parameters`: {`name`: `record.sh`}},
            {`library`: `/opt/libdhcp_legal_log.so`, `parameters`: {`path`: `state/legal`, `base-name`: `kea4`}}
            """);
        await control.Do(
            "reservation-add",
            $"{{`reservation`: {{`subnet-id`: 1, `client-id`: `'NVOS##{TestSwitch.Product}##MT0001'`, `ip-address`: `192.0.2.5`}}}}");

        Assert.Equal("192.0.2.5", (await client.Lease())["ip_address"]);
        await appliance.WaitForFile("", "events.txt", "SWITCH_SERIAL=MT0001");
        await control.Do(
            "lease4-add",
            "{`ip-address`: `192.0.2.6`, `hw-address`: `00:00:00:00:00:01`, `expire`: 9000, `hostname`: `$(id)\\n;`}");
        await control.Do("leases-reclaim", "{`remove`: true}");
        (await appliance.Ztp("hold", "MT0001")).Checked();

        var events = await appliance.WaitForFile("", "events.txt", @"LEASE4_HOSTNAME=$(id)\u000a;");
        AssertHas(
            events,
            "point leases4_committed",
            "LEASES4_AT0_ADDRESS=192.0.2.5",
            "QUERY4_TYPE=DHCPREQUEST",
            "QUERY4_IFACE_NAME=lan",
            "point lease4_expire");
        Assert.DoesNotContain("HOME=", events, StringComparison.Ordinal);
        AssertHas(
            await appliance.WaitForFile("state/legal", "kea4.*.txt", "Administrator held MT0001"),
            "Administrator added the reservation",
            "UTC Address: 192.0.2.5 has been assigned for 2 hrs 0 mins 0 secs to a device with hardware address: hwtype=1 ",
            "Administrator added a lease of address: 192.0.2.6",
            "Address: 192.0.2.6 has expired");
        await appliance.WaitForFile("state", "kea.log", "DEBUG |kea-dhcp4|DHCP Leased 192.0.2.5");
        await appliance.Server.WaitForText("it was killed after 1 s");
        Assert.DoesNotContain("DEBUG", appliance.Server.Printed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_syslog_output_gets_lines_at_its_facility_and_severity()
    {
        using var folder = new TempFolder();
        using var daemon = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        daemon.Bind(new UnixDomainSocketEndPoint(folder["log"]));
        using var loggers = new KeaLoggers(folder["log"]);
        const string Keys = "loggers: [{name: kea-dhcp4, severity: WARN, output_options: [{output: 'syslog:local1'}]}]";
        loggers.Configure([ConfigurationLoader.Parse(Family.V4, Keys)], NullLogger.Instance);
        await using var log = new LoggerConfiguration().WriteTo.Sink(loggers).CreateLogger();

        log.Information("not wanted");
        log.Warning("pool {Name}", "a\nb");

        var received = new byte[200];
        Assert.Matches(
            @"^<140>\w{3} [ \d]\d [\d:]{8} ztp\[\d+\]: WARN  \[kea-dhcp4\] pool a\\u000ab$",
            Encoding.UTF8.GetString(received, 0, await daemon.ReceiveAsync(received).WaitAsync(Eventually.Limit)));
    }

    private static void AssertHas(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    // Made by another process, since one that this process had open for writing could be busy when it is run.
    private static async Task Program(TempFolder site, string name, string line) =>
        (await Child.Run("install", site.Write($".{name}", $"#!/bin/sh\n{line}\n"), site[name])).Checked();
}
