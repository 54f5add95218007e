using System.Net;
using ZtpAppliance.Appliance.Tests.Files;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;
using static ZtpAppliance.Appliance.Tests.Cluster.TwoNodes;

namespace ZtpAppliance.Appliance.Tests.Cluster;

public sealed class ClusterTests
{
    private const string OnLink = """
        dhcp4:
          interfaces-config: {interfaces: [lan]}
          subnet4: [{subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.227}]}]
        dhcp6:
          interfaces-config: {interfaces: [lan]}
          router-advertisements: {default-route: false}
          subnet6: [{subnet: "2001:db8::/64", interface: lan, pools: [{pool: "2001:db8::100-2001:db8::200"}]}]
        """;

    [Fact]
    public async Task No_ACK_is_lost_and_no_address_given_twice_through_a_kill_a_database_crash_and_a_partition()
    {
        await using var nodes = await Create(OnLink);
        var (a, b) = (nodes.A, nodes.B);
        using var relay = await TestRelay.Join(a);
        relay.Servers = [AddressA, AddressB];
        await Task.WhenAll(a.Serve(), b.Serve());

        // Each phase lets in more clients, until there are more than the 128 addresses that both nodes draw from.
        var clients = 30;
        await using var ledger = new AckLedger(relay, () => Random.Shared.Next(Volatile.Read(ref clients)));
        await Task.WhenAll(ledger.More(50, AddressA), ledger.More(50, AddressB));

        clients = 60;
        await a.Stop("KILL");
        await ledger.More(100, AddressB);
        await a.Serve();
        await ledger.More(50, AddressA);

        clients = 90;
        await nodes.Postgres.Crash();
        await WaitForHealth(a, HttpStatusCode.ServiceUnavailable);
        Assert.Contains("cannot be reached", (await a.Health()).Body, StringComparison.Ordinal);
        Assert.Equal("an image", await a.Http.GetStringAsync("http://127.0.0.1/images/nvos-amd64-25.02.2579.bin"));
        await nodes.Postgres.Start();
        await Task.WhenAll(ledger.More(50, AddressA), ledger.More(50, AddressB));

        // Packets vanish, so B learns of the cut only by waiting; it goes on hearing clients with a table that grows stale.
        await nodes.DatabaseHost.Ip("link set dev to-b nomaster");
        await WaitForHealth(b, HttpStatusCode.ServiceUnavailable);
        var (before, _) = (ledger.CountFrom(AddressB), clients = 115);
        await ledger.More(150, AddressA);
        Assert.Equal(before, ledger.CountFrom(AddressB));
        Assert.Contains("cannot be reached", b.Server.Printed, StringComparison.Ordinal);

        clients = 160;
        await nodes.DatabaseHost.Ip("link set dev to-b master db");
        await Task.WhenAll(ledger.More(100, AddressA), ledger.More(100, AddressB), WaitForHealth(b, HttpStatusCode.OK));
        await ledger.StopLoad();
        await Task.WhenAll(a.Stop("KILL"), b.Stop("KILL"));
        await b.Serve();
        await ledger.AssertAllKept(b);
    }

    [Fact]
    public async Task Leases_tokens_holds_reservations_and_differences_are_site_wide()
    {
        await using var nodes = await Create(OnLink);
        var (a, b) = (nodes.A, nodes.B);
        await a.Serve();
        var device = await TestSwitch.Rack(a, Serial);
        await device.Lease();
        var token =
            TestSwitch.DocumentUrl(await device.Lease(family: 6)).Replace("[2001:db8::1]", "[2001:db8::3]", StringComparison.Ordinal);
        await b.Serve();

        (await a.Ztp("hold", Serial)).Checked();
        Assert.Equal(404, (await device.Fetch($"http://{AddressB}/ztp.json")).Status);
        (await b.Ztp("release", Serial)).Checked();

        // A hold counts at once. A node learns of a release only when it next reads, and until then the switch asks again.
        await device.FetchWhenThere($"http://{AddressA}/ztp.json");
        Assert.Equal(HttpFixture.Startup, (await device.Fetch($"http://{AddressB}/startup.yaml")).Text);
        await device.FetchWhenThere(token);
        await a.WaitForState(Serial, "provisioning");

        using var relay = await TestRelay.Join(a);
        relay.Servers = [AddressB];
        (await a.Host.Run(
            "curl", "--fail", "--silent", "--user", $"admin:{a.AdminToken}", "http://127.0.0.1:8000/api/v1/dhcp4/reservations",
            "--json", $$"""{"subnet-id": 1, "hw-address": "{{TestRelay.Mac(7)}}", "ip-address": "198.51.100.77"}""")).Checked();
        await Eventually.True(async () => (await relay.Lease(7)).YourAddress.ToString() == "198.51.100.77", () => "the reservation");

        Assert.DoesNotContain("differ", (await a.Ztp("nodes")).Checked(), StringComparison.Ordinal);
        b.Site.Write("profiles/EXTRA/startup.yaml", HttpFixture.Startup);
        await Eventually.True(
            async () => (await a.Ztp("nodes")).ToString().Contains("images of b differ", StringComparison.Ordinal),
            () => "the warning");
    }

    [Fact]
    public async Task A_run_begun_on_one_node_is_finished_on_the_other_when_keepalived_moves_the_address()
    {
        await using var nodes = await Create($"advertise: 198.51.100.9\n{OnLink}");
        var (a, b) = (nodes.A, nodes.B);
        await Task.WhenAll(a.Serve(), b.Serve());
        Keepalived(a, priority: 200);
        await Eventually.True(() => HasFloatingAddress(a), () => "a to take the address");
        Keepalived(b, priority: 100);
        var device = await TestSwitch.Rack(a, Serial);
        var lease = await device.Lease();
        var urls = TestSwitch.UrlsIn(await device.FetchWhenThere(TestSwitch.DocumentUrl(lease)));
        Assert.All(urls.Values, url => Assert.StartsWith("http://198.51.100.9/", url, StringComparison.Ordinal));

        await a.Stop("KILL");
        await Eventually.True(async () => await HasFloatingAddress(b) && !await HasFloatingAddress(a), () => "b to take the address");

        Assert.Equal("an image", (await device.FetchWhenThere(urls["image"])).Text);
        Assert.Equal(lease["ip_address"], (await device.Lease())["ip_address"]);
        Assert.Equal(HttpFixture.Startup, (await device.Fetch(urls["startup-file"])).Text);
        (await device.RunScript(await device.Fetch(urls["provisioning-script"]), NvStatus.With("success"))).Checked();
        await b.WaitForState(Serial, "provisioned");
    }

    private static async Task<bool> HasFloatingAddress(TestAppliance node) =>
        (await node.Host.Ip("address show dev lan")).Contains("198.51.100.9/", StringComparison.Ordinal);

    /// <summary>The configuration of docs/cluster.md.</summary>
    private static void Keepalived(TestAppliance node, int priority)
    {
        var file = node.Site.Write(".keepalived/conf", $$"""
            vrrp_script ztp {
              script "/usr/bin/curl --fail --silent --noproxy 127.0.0.1 --output /dev/null http://127.0.0.1:8000/healthz"
              interval 1
              timeout 10
            }
            vrrp_instance ztp {
              interface lan
              virtual_router_id 51
              priority {{priority}}
              virtual_ipaddress {
                198.51.100.9/24
              }
              track_script {
                ztp
              }
            }

            """);
        node.Host.Start(
            ["keepalived", "--dont-fork", "--log-console", "--no-syslog", "--vrrp", "-f", file, "-p", $"{file}.pid", "-r", $"{file}.vrrp.pid"]);
    }
}
