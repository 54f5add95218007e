using System.Net;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.FirstBoot;

/// <summary>Real dhclient and curl, with the veth's checksum offload left on, against the real program.</summary>
public sealed class FirstBootTests
{
    private const string Serial = "MT1234X56789";
    private const string Startup = "- set:\n    system:\n      hostname: leaf-01\n";
    private const string Commands = "nv set system message pre-login Hello\nnv config apply -y\n";

    private const string RelayedSubnets = """
        dhcp4:
          interfaces-config: {interfaces: [lan]}
          subnet4:
            - subnet: 203.0.113.0/24
              pools: [{pool: 203.0.113.100-203.0.113.200}]
              option-data: [{name: routers, data: 203.0.113.1}]
        dhcp6:
          interfaces-config: {interfaces: ["lan/2001:db8:1::1"]}
          subnet6:
            - subnet: 2001:db8:2::/64
              pools: [{pool: "2001:db8:2::100-2001:db8:2::200"}]
        """;

    private static readonly byte[] Image = RandomBytes(12 * 1024 * 1024);

    [Theory]
    [InlineData("http", "http://198.51.100.1/ztp.json")]
    [InlineData("tftp", "tftp://198.51.100.1/ztp.json")]
    public async Task A_switch_on_our_link_gets_its_address_document_image_and_configuration(string boot, string url)
    {
        await using var appliance = await Appliance($"boot: {boot}");
        await appliance.Serve("--interface", "lan");
        var device = await TestSwitch.Rack(appliance, Serial);

        var lease = await device.Lease();

        Assert.Equal(url, TestSwitch.DocumentUrl(lease));
        Assert.Equal(boot == "tftp", lease.ContainsKey("tftp_server_name"));
        Assert.Equal("leaf-01", lease["host_name"]);
        Assert.True(IPNetwork.Parse("198.51.100.128/25").Contains(IPAddress.Parse(lease["ip_address"])));
        await Provision(appliance, device, url);
        Assert.Equal(Startup, (await device.Fetch($"{boot}://198.51.100.1/startup.yaml")).Text);
        Assert.Equal(
            Image, (await device.Fetch($"{boot}://198.51.100.1/images/nvos-amd64-25.02.2579.bin", "--tftp-blksize", "1428")).Bytes);
        Assert.Equal(lease["ip_address"], (string?)Assert.Single(await appliance.List("leases"))!["address"]);
    }

    [Theory]
    [InlineData("http", 4)]
    [InlineData("tftp", 4)]
    [InlineData("http", 6)]
    public async Task A_switch_behind_dhcrelay_is_provisioned(string boot, int family)
    {
        await using var appliance = await Appliance($"boot: {boot}\n{RelayedSubnets}", "198.51.100.1/24", "2001:db8:1::1/64");
        var router = await Router(appliance);
        await appliance.Serve();
        var relay = router.Start(family == 4
            ? ["dhcrelay", "-4", "-d", "--no-pid", "-a", "-id", "rack", "-iu", "up", "198.51.100.1"]
            : ["dhcrelay", "-6", "-d", "--no-pid", "-I", "-l", "rack", "-u", "2001:db8:1::1%up"]);
        await relay.WaitForText("Sending on");
        var device = await TestSwitch.Rack(appliance, Serial, "rack", uplink: router);

        var lease = await device.Lease(family: family);
        if (family == 6)
        {
            await device.Host.Ip("-6 route add default via 2001:db8:2::1 dev eth0 onlink");
        }

        Assert.StartsWith(
            family == 4 ? "203.0.113." : "2001:db8:2::", lease[family == 4 ? "ip_address" : "ip6_address"], StringComparison.Ordinal);
        await Provision(appliance, device, TestSwitch.DocumentUrl(lease));
    }

    [Fact]
    public async Task A_switch_is_provisioned_on_IPv6_alone_with_our_router_advertisements()
    {
        await using var appliance = await Appliance("", "2001:db8:1::1/64");
        await appliance.Serve("--interface", "lan", "--router-advertisements");
        var device = await TestSwitch.Rack(appliance, Serial);

        var url = TestSwitch.DocumentUrl(await device.Lease(family: 6));

        Assert.StartsWith("http://[2001:db8:1::1]/boot/", url, StringComparison.Ordinal);
        await Provision(appliance, device, url);
        Assert.DoesNotContain("default", await device.Host.Ip("-6 route"), StringComparison.Ordinal);
        Assert.Equal(Serial, (string?)Assert.Single(await appliance.List("status"))!["serial"]);

        // The first fetch has tied the token to this serial.
        var impostor = new TestSwitch(device.Host, appliance.Site.Path, "MT0000X00002");
        Assert.Equal(403, (await impostor.Fetch(url)).Status);
    }

    [Fact]
    public async Task Both_ports_and_both_families_are_one_switch_with_an_address_for_each()
    {
        await using var appliance = await Appliance("", "198.51.100.1/24", "2001:db8:1::1/64");
        appliance.Site.Write($"profiles/{Serial}/profile.yaml", "hostname: leaf-01\naddress: 198.51.100.11\n");
        await appliance.Serve("--interface", "lan", "--pool", "198.51.100.50-198.51.100.60");
        var device = await TestSwitch.Rack(appliance, Serial, ports: 2);

        var (first, second, six) = (await device.Lease("eth0"), await device.Lease("eth1"), await device.Lease("eth0", 6));

        Assert.Equal(("198.51.100.11", "leaf-01"), (first["ip_address"], first["host_name"]));
        Assert.Equal(("198.51.100.50", "leaf-01"), (second["ip_address"], second["host_name"]));
        var row = Assert.Single(await appliance.List("status"))!;
        Assert.Equal(
            ["198.51.100.11", "198.51.100.50", six["ip6_address"]], row["addresses"]!.AsArray().Select(address => (string?)address));
    }

    [Fact]
    public async Task With_no_settings_file_a_switch_waits_for_its_profile_and_then_goes_on_by_itself()
    {
        await using var appliance = await TestAppliance.Create(settings: null);
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        await appliance.Serve("--interface", "lan");
        var device = await TestSwitch.Rack(appliance, Serial);
        var url = TestSwitch.DocumentUrl(await device.Lease());

        Assert.Equal(404, (await device.Fetch(url)).Status);
        Assert.Contains("profile", (string?)(await appliance.WaitForState(Serial, "waiting"))["reason"], StringComparison.Ordinal);

        WriteSite(appliance);
        await Provision(appliance, device, url);
    }

    [Fact]
    public async Task A_run_survives_a_kill_with_its_content_and_a_factory_reset_starts_a_new_one_without_the_image()
    {
        await using var appliance = await Appliance("");
        await appliance.Serve("--interface", "lan");
        var device = await TestSwitch.Rack(appliance, Serial);
        var lease = await device.Lease();
        var urls = TestSwitch.UrlsIn(await device.FetchWhenThere(TestSwitch.DocumentUrl(lease)));

        await appliance.Stop("KILL");
        const string edited = "- set:\n    system:\n      hostname: leaf-01\n      timezone: Etc/UTC\n";
        appliance.Site.Write($"profiles/{Serial}/startup.yaml", edited);
        await appliance.Serve("--interface", "lan");

        await RunSections(appliance, device, urls);
        Assert.Equal(404, (await device.Fetch(urls["startup-file"])).Status);
        Assert.Equal(lease["ip_address"], (await device.Lease(inZtp: false))["ip_address"]);
        await appliance.WaitForState(Serial, "provisioned");

        var again = await device.Lease();
        Assert.Equal(lease["ip_address"], again["ip_address"]);
        await appliance.WaitForState(Serial, "leased");
        var second = TestSwitch.UrlsIn(await device.FetchWhenThere(TestSwitch.DocumentUrl(again)));
        Assert.Equal(["startup-file", "commands-list", "provisioning-script"], second.Keys);
        Assert.NotEqual(urls["startup-file"], second["startup-file"]);
        Assert.Equal(edited, (await device.Fetch(second["startup-file"])).Text);
    }

    [Fact]
    public async Task Each_side_of_an_appliance_with_two_interfaces_gets_its_own_server_and_URL()
    {
        await using var appliance = await Appliance("");
        await appliance.AddNetwork("lab", "203.0.113.1/24");
        await appliance.Serve("--interface", "lan", "--interface", "lab");

        var here = await (await TestSwitch.Rack(appliance, Serial)).Lease();
        var there = await (await TestSwitch.Rack(appliance, "MT0000X00002", "lab")).Lease();

        Assert.Equal(("198.51.100.1", "http://198.51.100.1/ztp.json"), (here["dhcp_server_identifier"], here["bootfile_name"]));
        Assert.Equal(("203.0.113.1", "http://203.0.113.1/ztp.json"), (there["dhcp_server_identifier"], there["bootfile_name"]));
    }

    [Fact]
    public async Task An_interface_that_appears_after_the_start_is_waited_for_and_then_served()
    {
        await using var appliance = await TestAppliance.Create("""
            dhcp4:
              interfaces-config: {interfaces: [lan]}
              subnet4: [{subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.200}]}]
            """);
        await appliance.Serve();
        var (status, body) = await appliance.Health();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("lan", body, StringComparison.Ordinal);

        await appliance.AddNetwork("lan", "198.51.100.1/24");

        await Eventually.True(async () => (await appliance.Health()).Status == HttpStatusCode.OK, () => appliance.Server.Printed);
        Assert.Equal("198.51.100.100", (await (await TestSwitch.Rack(appliance, Serial)).Lease())["ip_address"]);
    }

    [Fact]
    public async Task A_switch_cannot_fetch_the_files_of_another()
    {
        await using var appliance = await Appliance("");
        await appliance.Serve("--interface", "lan", "--pool", "198.51.100.50-198.51.100.60");
        var other = await TestSwitch.Rack(appliance, "MT0000X00002");
        await other.Lease();
        var disguised = new TestSwitch(other.Host, appliance.Site.Path, Serial);

        Assert.Equal(403, (await disguised.Fetch("http://198.51.100.1/ztp.json")).Status);
        Assert.Equal(403, (await disguised.Fetch("http://198.51.100.1/startup.yaml")).Status);
        Assert.Equal(403, (await other.Fetch($"http://198.51.100.1/{Serial}/startup.yaml")).Status);
        Assert.Equal(69, (await other.Fetch($"tftp://198.51.100.1/{Serial}/startup.yaml")).Status); // curl: TFTP permission problem
        Assert.Equal(200, (await other.Fetch("http://198.51.100.1/images/nvos-amd64-25.02.2579.bin")).Status);
    }

    private static byte[] RandomBytes(int count)
    {
        var bytes = new byte[count];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private static async Task<TestAppliance> Appliance(string settings, params string[] addresses)
    {
        var appliance = await TestAppliance.Create(settings);
        await appliance.AddNetwork("lan", addresses is [] ? ["198.51.100.1/24"] : addresses);
        WriteSite(appliance);
        return appliance;
    }

    private static void WriteSite(TestAppliance appliance)
    {
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", Image);
        appliance.Site.Write("profiles/default/profile.yaml", "image: 25.02.2579\n");
        appliance.Site.Write($"profiles/{Serial}/profile.yaml", "hostname: leaf-01\n");
        appliance.Site.Write($"profiles/{Serial}/startup.yaml", Startup);
        appliance.Site.Write($"profiles/{Serial}/commands.txt", Commands);
    }

    /// <summary>A router between the appliance's network and the bridge "rack".</summary>
    private static async Task<Host> Router(TestAppliance appliance)
    {
        var router = await appliance.AddHost();
        await router.Cable("up", appliance.Host, "router");
        await appliance.Host.Ip("link set dev router master lan");
        await router.Ip("link add name rack type bridge mcast_snooping 0");
        await router.Cable("spare-a", router, "spare-b");
        string[] steps =
        [
            "link set dev spare-a master rack", "link set dev rack up",
            "address add 198.51.100.2/24 dev up", "address add 2001:db8:1::2/64 dev up",
            "address add 203.0.113.1/24 dev rack", "address add 2001:db8:2::1/64 dev rack",
        ];
        foreach (var step in steps)
        {
            await router.Ip(step);
        }

        (await router.Run("sysctl", "-qw", "net.ipv4.ip_forward=1", "net.ipv6.conf.all.forwarding=1")).Checked();
        await appliance.Host.Ip("route add 203.0.113.0/24 via 198.51.100.2");
        await appliance.Host.Ip("route add 2001:db8:2::/64 via 2001:db8:1::2");
        await Eventually.True(
            async () => (await router.Ip("-6 address show dev rack")).Contains("fe80:", StringComparison.Ordinal), () => "a carrier");
        return router;
    }

    private static async Task Provision(TestAppliance appliance, TestSwitch device, string url) =>
        await RunSections(appliance, device, TestSwitch.UrlsIn(await device.FetchWhenThere(url)));

    private static async Task RunSections(TestAppliance appliance, TestSwitch device, OrderedDictionary<string, string> urls)
    {
        Assert.Equal(["image", "startup-file", "commands-list", "provisioning-script"], urls.Keys);
        Assert.Equal(Image, (await device.Fetch(urls["image"])).Bytes);
        device.Version = "nvos-25.02.2579";
        Assert.Equal(Startup, (await device.Fetch(urls["startup-file"])).Text);
        Assert.Equal(Commands, (await device.Fetch(urls["commands-list"])).Text);
        (await device.RunScript(await device.Fetch(urls["provisioning-script"]), NvStatus.With("success"))).Checked();
        await appliance.WaitForState(Serial, "provisioned");
    }
}
