using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Serilog;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Appliance.Logging;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;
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
    public async Task The_audit_log_names_the_relay_port_while_a_reader_of_all_leases_is_stuck()
    {
        await using var appliance = await TestAppliance.Create();
        var relay = await appliance.AddHost();
        await appliance.Host.Cable("lan", relay, "up0");
        await appliance.Host.Ip("address add 192.0.2.1/24 dev lan");
        await relay.Ip("address add 192.0.2.2/24 dev up0");
        await appliance.ServeKeaFile(
            $"`interfaces-config`: {{`interfaces`: [`lan`]}}, `subnet4`: [{{{KeaSite.Subnet4}}}, {{`subnet`: `10.0.0.0/8`}}]",
            settings: "audit-log: state/who");
        var rows = Enumerable.Range(1, 10_000)
            .Select(i => $"0 {new Platform.MacAddress((ulong)i)} {Address.V4(0x0a000000 + (uint)i)} * *\n");
        (await appliance.Ztp("db", "import", appliance.Site.Write("dnsmasq.leases", string.Concat(rows)))).Checked();
        using var stuck = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await stuck.ConnectAsync(new UnixDomainSocketEndPoint(appliance.Site["kea.sock"]));
        await stuck.SendAsync("""{"command": "lease4-get-all"}"""u8.ToArray());
        await stuck.ReceiveAsync(new byte[1]);

        var request = new Message4 { Type = MessageType4.Request, HardwareAddress = new byte[] { 2, 0, 0, 0, 0, 1 } };
        request.RelayAddress = Address.Parse("192.0.2.2");
        request.Options.Add(Code4.ServerId, Address.Parse("192.0.2.1"));
        request.Options.Add(Code4.RequestedAddress, Address.Parse("192.0.2.15"));
        request.Options.Add(Code4.RelayAgentInformation, (byte[])[1, 4, .. "swp7"u8, 2, 2, 0xff, (byte)'\n']);
        using var sender = await relay.Inside(() => new UdpClient(Message4.ServerPort));
        await appliance.Server.WaitForText("Serving DHCPv4 on lan");
        await sender.SendAsync(Codec4.Encode(request), new IPEndPoint(IPAddress.Parse("192.0.2.1"), Message4.ServerPort));

        AssertHas(
            await appliance.WaitForFile("state/who", "audit.*.txt", "192.0.2.15"),
            "Administrator imported 10000 leases",
            "connected via relay at address: 192.0.2.2, identified by circuit-id: 73:77:70:37 (swp7) and remote-id: ff:0a\n");
    }

    [Fact]
    public async Task Each_day_has_its_own_audit_file_and_an_entry_stays_on_one_line()
    {
        using var folder = new TempFolder();
        var time = new FakeTimeProvider(new(2026, 1, 31, 23, 59, 59, TimeSpan.Zero));
        await using (var audit = new AuditLog(time, NullLogger<AuditLog>.Instance))
        {
            audit.Configure(folder.Path, folder.Path, []);
            audit.Admin("root", "held A");
            time.Advance(TimeSpan.FromSeconds(1));
            audit.Admin("root", "held B\nforged");
        }

        Assert.Equal(["2026-01-31 23:59:59 UTC Administrator held A (by root)"], File.ReadLines(folder["audit.20260131.txt"]));
        Assert.Equal(
            [@"2026-02-01 00:00:00 UTC Administrator held B\u000aforged (by root)"], File.ReadLines(folder["audit.20260201.txt"]));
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
