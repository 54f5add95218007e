using System.Net;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Files;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Faults;

public sealed class NetworkFaultTests
{
    private static readonly (int, string) Identity = (Code4.ClientId, "NVOS##Q3400_RA##MT1234X56789");

    [Theory]
    [InlineData("http")]
    [InlineData("tftp")]
    public async Task A_rack_is_provisioned_though_one_packet_in_ten_is_lost(string boot)
    {
        await using var appliance = await Appliance($"boot: {boot}\nunknown-switches: provision");
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", new byte[100_000]);
        appliance.Site.Write("profiles/default/profile.yaml", "image: 25.02.2579\n");
        await appliance.Serve("--interface", "lan", "--pool", "198.51.100.50-198.51.100.99");
        var rack = await TestSwitch.Rack(appliance, "");
        (await appliance.Host.Run("nft", """
            table bridge lossy {
              chain inward { type filter hook input priority 0; ether type ip numgen random mod 10 == 0 counter drop; }
              chain outward { type filter hook output priority 0; ether type ip numgen random mod 10 == 0 counter drop; }
            }
            """)).Checked();

        var simulation = rack.Host.Start([TestAppliance.Program, "simulate", "--interface", "eth0", "--count", "8", "--json"]);

        Assert.Equal(8, JsonNode.Parse((await simulation.Finish(2 * Eventually.Limit)).Checked())!.AsArray().Count);
        Assert.Equal(Enumerable.Repeat("provisioned", 8), (await appliance.List("status")).Select(row => (string?)row!["state"]));
        Assert.DoesNotContain("packets 0 ", (await appliance.Host.Run("nft", "list", "ruleset")).Checked(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_link_that_flaps_or_is_made_anew_is_served_again_with_its_leases()
    {
        await using var appliance = await Appliance("");
        using var relay = await TestRelay.Join(appliance);
        await appliance.Serve("--interface", "lan", "--pool", "198.51.100.50-198.51.100.99");
        var address = (await relay.Lease(1, Identity)).YourAddress;

        for (var flap = 0; flap < 10; flap++)
        {
            await appliance.Host.Ip("link set dev lan down");
            await appliance.Host.Ip("link set dev lan up");
        }

        Assert.Equal(MessageType4.Ack, (await relay.Renew(1, address)).Type);
        await appliance.Host.Ip("link delete dev lan-a");
        await appliance.Host.Ip("link delete dev lan");
        await Eventually.True(async () => (await appliance.Health()).Status != HttpStatusCode.OK, () => "the loss to be noticed");
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        await appliance.Host.Ip("link set dev relay master lan");
        await relay.Host.Ip("neigh flush all");

        Assert.Equal(address, (await relay.Lease(1, Identity)).YourAddress);
        await Eventually.True(async () => (await appliance.Health()).Status == HttpStatusCode.OK, () => appliance.Server.Printed);
    }

    [Fact]
    public async Task When_the_clock_jumps_a_switch_keeps_its_address_and_its_run_and_new_profiles_go_live()
    {
        await using var appliance = await Appliance("source-check: off");
        using var relay = await TestRelay.Join(appliance);
        var clock = appliance.Site.Write(".clock", "+0");
        var library =
            Directory.GetDirectories("/usr/lib", "*-linux-gnu").Select(lib => $"{lib}/faketime/libfaketimeMT.so.1").First(File.Exists);
        appliance.Site.Write("profiles/MT1234X56789/profile.yaml", "hostname: leaf-01\n");
        await appliance.Serve(
            ["--interface", "lan", "--pool", "198.51.100.50-198.51.100.99"],
            under: ["env", $"LD_PRELOAD={library}", $"FAKETIME_TIMESTAMP_FILE={clock}", "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1", "NO_FAKE_STAT=1"]);
        var address = (await relay.Lease(1, Identity)).YourAddress;
        var run = TestSwitch.UrlsIn(
            new(200, await appliance.Http.GetByteArrayAsync("http://127.0.0.1/MT1234X56789/ztp.json")))["startup-file"];

        foreach (var days in new[] { 2, -2 })
        {
            File.Move(appliance.Site.Write(".clock-new", $"{days:+0;-0}d"), clock, overwrite: true);
            await Eventually.True(
                async () =>
                    Math.Round(
                        ((await appliance.Http.GetAsync("http://127.0.0.1/")).Headers.Date!.Value - DateTimeOffset.UtcNow)
                            .TotalDays) == days,
                () => "the clock to jump");
            appliance.Site.Write($"profiles/NEW{days}/profile.yaml", $"hostname: new{days}\n");

            Assert.NotEqual(address, (await relay.Lease(100 + days, (Code4.UserClass, "NVOS-ZTP"))).YourAddress);
            var renewal = await relay.Renew(1, address);
            Assert.Equal((MessageType4.Ack, address), (renewal.Type, renewal.YourAddress));
            Assert.Equal(HttpFixture.Startup, await appliance.Http.GetStringAsync(run));
            await Eventually.True(
                async () => (await appliance.Http.GetAsync($"http://127.0.0.1/NEW{days}/ztp.json")).IsSuccessStatusCode,
                () => "the new profile");
        }
    }

    private static async Task<TestAppliance> Appliance(string settings)
    {
        var appliance = await TestAppliance.Create(settings);
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        appliance.Site.Write("profiles/default/startup.yaml", HttpFixture.Startup);
        return appliance;
    }
}
