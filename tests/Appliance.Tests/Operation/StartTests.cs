using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Operation;

/// <summary>Starting, stopping and the command line, as an operator meets them.</summary>
public sealed class StartTests
{
    [Theory]
    [InlineData(0, "0.", "--version")]
    [InlineData(0, "First steps", "--help")]
    [InlineData(0, "--pool", "serve", "--help")]
    [InlineData(2, "Did you mean 'status'?", "staus")]
    [InlineData(2, "Did you mean '--interface'?", "serve", "--interfce", "eth1")]
    [InlineData(2, "first and the last address", "serve", "--interface", "lo", "--pool", "1-2")]
    [InlineData(2, "either --interface", "init")]
    [InlineData(1, "no interface 'eth9'; name one of lo", "serve", "--interface", "eth9")]
    [InlineData(1, "choose addresses in 127.0.0.0/8", "init", "--interface", "lo", "--pool", "203.0.113.5-203.0.113.9")]
    public async Task The_command_line_answers_with_the_right_status_and_a_way_on(int status, string text, params string[] arguments)
    {
        await using var appliance = await TestAppliance.Create(settings: null);

        var outcome = await appliance.Host.Run(["env", $"ZTP_SITE={appliance.Site.Path}", TestAppliance.Program, .. arguments]);

        Assert.Equal(status, outcome.ExitCode);
        Assert.Contains(text, status == 0 ? outcome.Output : OneLine(outcome), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(appliance.Site.Path));
    }

    [Theory]
    [InlineData(ProtocolType.Tcp, 80, "http.port")]
    [InlineData(ProtocolType.Udp, 69, "tftp.port")]
    [InlineData(ProtocolType.Udp, 67, "stop that one")]
    [InlineData(ProtocolType.Tcp, 8000, "admin.listen")]
    public async Task A_port_in_use_gets_one_sentence_with_the_fix(ProtocolType protocol, int port, string fix)
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        using var taken = await appliance.Host.Inside<IDisposable>(() =>
        {
            var listener = protocol == ProtocolType.Tcp ? new TcpListener(IPAddress.Any, port) : null;
            listener?.Start();
            return listener ?? (IDisposable)new UdpClient(port);
        });

        var outcome = await appliance.Ztp("serve", "--interface", "lan");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"another program has it.*{fix}", OneLine(outcome));
    }

    [Fact]
    public async Task Without_privilege_the_usual_ports_are_refused_in_one_sentence_and_high_ones_serve()
    {
        await using var appliance = await TestAppliance.Create();
        string[] serve =
            [
                "setpriv",
                "--bounding-set=-net_bind_service,-net_raw,-net_admin",
                TestAppliance.Program,
                "serve",
                "--site",
                appliance.Site.Path,
            ];

        Assert.Contains("run with sudo", OneLine(await appliance.Host.Run(serve)), StringComparison.Ordinal);

        appliance.Configure("http: {port: 8080}\ntftp: off");
        var server = appliance.Host.Start(serve);
        await server.WaitForText("no DHCP, HTTP on port 8080\n");
        Assert.Equal(HttpStatusCode.OK, (await appliance.Health()).Status);
    }

    [Fact]
    public async Task A_bad_settings_file_is_refused_with_every_line_and_fix()
    {
        await using var appliance =
            await TestAppliance.Create("anwser: all\nhttp: {port: eighty}\nadvertise: a b;c\ndatabase: mysql://u:secret@h/d");

        var outcome = await appliance.Ztp("serve");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(
            [
                "ztp.yaml:2:1: Unknown key 'anwser'. Did you mean 'answer'?",
                "ztp.yaml:3:14: port is 'eighty'. Write a whole number from 0 to 65535.",
                "ztp.yaml:4:12: advertise has 'a b;c'. Write an address or a host name, with a port if it differs from ours.",
                "ztp.yaml:5:11: database cannot be used: it is neither a path nor a postgresql:// URL. "
                + "Write a path, or postgresql://user@host/db.",
            ],
            outcome.Errors["ztp: ".Length..].TrimEnd().Split('\n'));
    }

    [Fact]
    public async Task A_second_server_on_a_site_is_refused_and_the_first_stops_cleanly_with_its_log_written()
    {
        await using var appliance = await TestAppliance.Create("log: {format: json, file: state/logs/ztp.log}");
        await appliance.Serve();

        Assert.Contains("already serving", OneLine(await appliance.Ztp("serve")), StringComparison.Ordinal);
        Assert.Empty(await appliance.List("status"));

        await appliance.Server.Signal("TERM");
        var lines = (await appliance.Server.Finish()).Checked().TrimEnd().Split('\n');
        Assert.Equal("Stopping", (string?)JsonNode.Parse(lines[^1])!["@m"]);
        Assert.Equal(lines, await File.ReadAllLinesAsync(Assert.Single(Directory.GetFiles(appliance.Site["state/logs"]))));
        Assert.False(File.Exists(appliance.Site["state/ztp.db-wal"]));
    }

    [Fact]
    public async Task Init_writes_a_site_that_serves_and_never_overwrites_one()
    {
        await using var appliance = await TestAppliance.Create(settings: null);
        await appliance.AddNetwork("lan", "198.51.100.200/24", "2001:db8::1/64");
        await appliance.Host.Ip("route add default via 198.51.100.254");

        (await appliance.Ztp("init", "--interface", "lan")).Checked();
        var written = await File.ReadAllTextAsync(appliance.Site["ztp.yaml"]);
        (await appliance.Ztp("init", "--no-dhcp")).Checked();

        Assert.Equal(written, await File.ReadAllTextAsync(appliance.Site["ztp.yaml"]));
        Assert.Contains(
            "[{pool: 198.51.100.128-198.51.100.199}, {pool: 198.51.100.201-198.51.100.253}]", written, StringComparison.Ordinal);

        // The commented keys are true: each can be switched on as it stands.
        appliance.Site.Write("ztp.yaml", System.Text.RegularExpressions.Regex.Replace(written, "(?m)^#(?=[a-z])", ""));
        await appliance.Serve("--interface", "lan");
        Assert.Contains("DHCPv4 and DHCPv6", appliance.Server.Printed, StringComparison.Ordinal);
        Assert.Equal("198.51.100.254", (await (await TestSwitch.Rack(appliance, "MT1234X56789")).Lease())["routers"]);
    }

    [Theory]
    [InlineData("Kea, in Dhcp4")]
    [InlineData("dnsmasq:")]
    public async Task The_lines_that_init_prints_make_another_DHCP_server_send_switches_to_us(string heading)
    {
        await using var appliance = await TestAppliance.Create(settings: null);
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        var printed = (await appliance.Ztp("init", "--no-dhcp")).Checked();
        var lines = printed.Split("\n\n").Single(block => block.StartsWith(heading, StringComparison.Ordinal)).Split('\n', 2)[1];
        appliance.Site.Write("profiles/MT1234X56789/startup.yaml", Files.HttpFixture.Startup);
        await appliance.Serve();
        using var folder = new TempFolder();
        var device = await TestSwitch.Rack(appliance, "MT1234X56789");

        // These servers leave the checksum to the card, and dhclient then drops their replies on a veth.
        (await appliance.Host.Run("ethtool", "-K", "lan", "tx", "off")).Checked();
        appliance.Host.Start(heading == "dnsmasq:"
            ? ["dnsmasq", "--no-daemon", "--port=0", "--no-ping", "--leasefile-ro", "--dhcp-range=198.51.100.50,198.51.100.60",
                $"--conf-file={folder.Write("conf", lines)}"]
            : ["env", $"KEA_PIDFILE_DIR={folder.Path}", "KEA_LOCKFILE_DIR=none", "kea-dhcp4", "-c", folder.Write("conf", $$"""
                { "Dhcp4": {
                  "interfaces-config": {"interfaces": ["lan"]}, "lease-database": {"type": "memfile", "persist": false},
                  "subnet4": [{"id": 1, "subnet": "198.51.100.0/24", "pools": [{"pool": "198.51.100.50-198.51.100.60"}]}],
                  {{lines}}
                } }
                """)]);

        var document = await device.FetchWhenThere(TestSwitch.DocumentUrl(await device.Lease()));
        Assert.Equal(Files.HttpFixture.Startup, (await device.Fetch(TestSwitch.UrlsIn(document)["startup-file"])).Text);
    }

    private static string OneLine(Outcome outcome) => Assert.Single(outcome.Errors.TrimEnd().Split('\n'));
}
