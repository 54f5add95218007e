using System.Net;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Operation;

public sealed class ReloadTests
{
    [Fact]
    public async Task A_changed_Kea_file_takes_effect_with_no_packet_lost_and_a_bad_one_leaves_the_old_serving()
    {
        await using var appliance = await TestAppliance.Create("dhcp4: kea.conf");
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        appliance.Site.Write("lifetime.json", "1000");
        appliance.Site.Write("kea.conf", """
            {"Dhcp4": {
              "interfaces-config": {"interfaces": ["lan"]},
              "valid-lifetime": <?include "lifetime.json"?>,
              "subnet4": [{"id": 1, "subnet": "198.51.100.0/24", "pools": [{"pool": "198.51.100.100-198.51.100.200"}]}]
            }}
            """);
        using var relay = await TestRelay.Join(appliance);
        await appliance.Serve();
        Assert.Equal(1000u, (await relay.Lease(1)).Options.Number(Code4.LeaseTime));

        appliance.Site.Write("lifetime.json", "2000");
        await ServeUntilLifetimeIs(2000);

        appliance.Site.Write("lifetime.json", "\"long\"");
        await appliance.Server.WaitForText("the old ones still serve");
        var status = await appliance.Ztp("status");
        Assert.Contains("lifetime.json:1", status.Output + status.Errors, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await appliance.Health()).Status);
        await ServeUntilLifetimeIs(2000);

        // With its size and time unchanged, only the signal can tell that this file is new.
        var written = File.GetLastWriteTimeUtc(appliance.Site["lifetime.json"]);
        File.SetLastWriteTimeUtc(appliance.Site.Write("lifetime.json", "300000"), written);
        await appliance.Server.Signal("HUP");
        await ServeUntilLifetimeIs(300_000);

        // Each request is sent once only, so a lost one would end this with a timeout.
        async Task ServeUntilLifetimeIs(uint seconds)
        {
            using var limit = new CancellationTokenSource(Eventually.Limit);
            while ((await relay.Send(relay.Message(1, MessageType4.Discover)).WaitAsync(limit.Token))
                .Options.Number(Code4.LeaseTime) != seconds)
            {
                await Task.Delay(1, limit.Token);
            }
        }
    }

    [Fact]
    public async Task An_interface_of_the_command_line_is_served_once_it_has_an_address()
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.AddNetwork("lan");
        await appliance.Serve("--interface", "lan");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await appliance.Health()).Status);

        await appliance.Host.Ip("address add 198.51.100.1/24 dev lan");

        Assert.Equal("198.51.100.128", (await (await TestSwitch.Rack(appliance, "MT1234X56789")).Lease())["ip_address"]);
        Assert.Equal(HttpStatusCode.OK, (await appliance.Health()).Status);
    }
}
