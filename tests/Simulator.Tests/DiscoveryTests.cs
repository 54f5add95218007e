using System.Net;
using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Simulator.Tests;

public sealed class DiscoveryTests : ScriptedTest
{
    [Fact]
    public async Task A_switch_says_what_it_is_and_calls_from_its_lease()
    {
        await Server.Boot("");
        Assert.All(Server.Requests, request => Assert.Equal(
            ("NVOS##Q3400_RA##MT1234X56789", "NVOS-ZTP"), (request.Options.Text(Code4.ClientId), request.Options.Text(Code4.UserClass))));
        var call = Assert.Single(Server.Calls);
        Assert.Equal(IPAddress.Parse("127.1.0.1"), call.From);
        Assert.Equal(
            ("NVOS-ZTP/0.1", "Q3400_RA", "MT1234X56789", "nvos-25.02.2002"),
            (call.Headers["User-Agent"], call.Headers["PRODUCT-NAME"], call.Headers["SERIAL-NUMBER"], call.Headers["NVOS-VERSION"]));
        Assert.Matches("^02(:[0-9A-F]{2}){5}$", call.Headers["BASE-MAC-ADDRESS"]);
    }

    [Fact]
    public async Task Options_66_and_67_make_a_tftp_url()
    {
        (Server.Options[Code4.TftpServerName], Server.Options[Code4.BootFileName]) = ("127.0.0.1", "ztp.json");
        var report = await Server.Boot("'image': {'install': {'url': 'tftp://127.0.0.1/nvos-amd64-25.02.2579.bin'}}");
        Assert.Equal("tftp://127.0.0.1/ztp.json", report.Received[0].Url);
        var image = Encoding.ASCII.GetBytes(new string('i', 100_000));
        Assert.Equal((100_000, Convert.ToHexStringLower(SHA256.HashData(image))), (report.Received[1].Length, report.Received[1].Sha256));
        Assert.Empty(Server.Calls);
    }

    [Fact]
    public async Task A_switch_without_a_document_asks_until_there_is_one()
    {
        var device = Server.Switch();
        var boot = device.PowerOnAsync(default);
        await Eventually.True(() => Server.Calls.Count > 12, () => "more requests than there are restarts");
        Assert.Equal(ZtpStatus.Discovering, device.Report.Status);
        Assert.EndsWith("/ztp.json: HTTP 404", device.Report.Activity);
        Server.Document(Startup);
        Assert.Equal(ZtpStatus.Success, (await boot).Status);
    }

    [Theory]
    [InlineData("\ufeff{\"ztp\": {}}")]
    [InlineData("{\"ztp\": {},}")]
    [InlineData("{\"ztp\": {}} // comment")]
    [InlineData("{\"ztp\": {}} {}")]
    [InlineData("{\"other\": {}}")]
    [InlineData("")]
    [InlineData("HTTP/1.1 302 Found\r\nLocation: URL/elsewhere\r\n\r\nMoved")]
    public async Task Anything_but_strict_json_fails_at_once(string document)
    {
        Server.Files["/ztp.json"] = document;
        Assert.Equal(ZtpStatus.Failed, (await Server.Switch().PowerOnAsync(default)).Status);
        Assert.Single(Server.Calls);
    }

    [Fact]
    public async Task A_saved_configuration_turns_ztp_off_until_a_factory_reset()
    {
        Server.Document($"{Image}, {Startup}");
        var device = Server.Switch();
        await device.PowerOnAsync(default);
        var second = await device.PowerOnAsync(default);
        Assert.Equal((ZtpStatus.Disabled, "leaf-01"), (second.Status, second.Hostname));
        Assert.False(Server.Requests.Last().Options.Contains(Code4.ClientId));

        device.ResetToFactory();
        var third = await device.PowerOnAsync(default);
        Assert.Equal((ZtpStatus.Success, "25.02.2579", 0, 3), (third.Status, third.Version, third.Reboots, third.Received.Count));
    }

    [Fact]
    public async Task Every_port_of_a_rack_has_its_own_address()
    {
        Server.Document(Startup);
        var switches = Enumerable.Range(0, 50).Select(number => new SwitchSpec($"SIM{number}") { Ports = 2 });
        var reports = await Rack.PowerOnAsync(switches, Server.Link, Server.Settings, default);
        Assert.All(reports, report => Assert.Equal(ZtpStatus.Success, report.Status));
        Assert.Equal(100, reports.SelectMany(report => report.Addresses).Distinct().Count());
    }

    [Fact]
    public async Task A_lease_that_this_machine_cannot_use_is_explained()
    {
        Server.FirstAddress = Address.Parse("198.51.100.1");
        Assert.Contains("inside 127.0.0.0/8", (await Assert.ThrowsAsync<SimulationException>(() => Server.Boot(""))).Message);
    }
}
