using System.Security.Cryptography;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Simulation;

public sealed class SimulateTests
{
    private const string Dhcp4 = """
        dhcp4:
          interfaces-config: {interfaces: [eth1]}
          subnet4: [{subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.200}]}]
        """;

    private const string Dhcp6 = """
        dhcp6:
          interfaces-config: {interfaces: [eth1]}
          subnet6: [{subnet: "2001:db8::/64", interface: eth1, pools: [{pool: "2001:db8::100-2001:db8::200"}]}]
        """;

    private static readonly byte[] Image = [.. "#!/bin/sh\n"u8, .. new byte[2_000_000]];

    [Theory]
    [InlineData(Dhcp4, "--ports=2", "http")]
    [InlineData($"{Dhcp4}\nboot: tftp", "--ports=1", "tftp")]
    [InlineData(Dhcp6, "--ipv6", "http")]
    public async Task A_rack_on_an_interface_gets_its_own_files_and_leaves_no_address_behind(string settings, string flag, string scheme)
    {
        await using var appliance = await TestAppliance.Create(settings);
        var rack = await Start(appliance);
        var before = await Addressing(rack);
        var reports = JsonNode.Parse((await Simulate(rack, flag, "--count=5", "--json")).Checked())!.AsArray();
        Assert.Equal(
            Enumerable.Range(1, 5).Select(number => $"of-SIM00000{number}"), reports.Select(report => (string?)report!["hostname"]));
        Assert.All(reports, report =>
        {
            Assert.StartsWith(scheme, (string?)report!["received"]![0]!["url"]);
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Image)), (string?)report["received"]![1]!["sha256"]);
        });
        await appliance.WaitForState("SIM000005", "provisioned");
        Assert.Equal(before, await Addressing(rack));
    }

    [Fact]
    public async Task After_a_factory_reset_the_image_is_not_sent_again()
    {
        await using var appliance = await TestAppliance.Create(Dhcp4);
        var report = JsonNode.Parse((await Simulate(await Start(appliance), "--factory-reset", "--json")).Checked())![0]!;
        Assert.Equal("25.02.2579", (string?)report["version"]);
        Assert.Equal(["ztp.json", "startup.yaml", "ztp-report.sh"], report["received"]!.AsArray().Select(file => (string?)file!["name"]));
    }

    [Fact]
    public async Task A_switch_that_fails_makes_the_command_fail_and_the_appliance_knows()
    {
        await using var appliance = await TestAppliance.Create(Dhcp4);
        var outcome = await Simulate(await Start(appliance), "--fail=startup-file");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("0 of 1 succeeded", outcome.Output);
        await appliance.WaitForState("SIM000001", "failed");
    }

    [Fact]
    public async Task An_interrupted_simulation_reports_and_cleans_up()
    {
        await using var appliance = await TestAppliance.Create(Dhcp4);
        var rack = await Start(appliance);
        await rack.Ip("address add 198.51.100.9/24 dev eth0");
        var before = await Addressing(rack);
        var simulator = rack.Start([TestAppliance.Program, "simulate", "--interface=eth0", "--die-in-reboot"]);
        await simulator.WaitForText("rebooting");
        await simulator.Signal("TERM");
        Assert.Contains("in-progress", (await simulator.Finish()).Output);
        Assert.Equal(before, await Addressing(rack));
    }

    [Theory]
    [InlineData("--count=2", 2, "Name the target")]
    [InlineData("--server=10.1", 2, "is not an address")]
    [InlineData("--server=127.0.0.1 --interface=lo", 2, "not both")]
    [InlineData("--server=127.0.0.1 --count=0", 2, "must be from 1 to 10000")]
    [InlineData("--server=127.0.0.1 --time-scale=NaN", 2, "--time-scale")]
    [InlineData("--server=127.0.0.1 --serial=é", 2, "ASCII")]
    [InlineData("--server=127.0.0.1 --relay=198.51.100.1", 1, "The relay cannot use")]
    [InlineData("--interface=eth9", 1, "There is no interface 'eth9'")]
    public async Task A_mistake_gets_one_line(string flags, int status, string message)
    {
        await using var host = await Host.Create();
        var outcome = await host.Run([TestAppliance.Program, "simulate", .. flags.Split(' ')]);
        Assert.Equal(status, outcome.ExitCode);
        Assert.Contains(message, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task The_demo_needs_no_privilege_ends_by_itself_when_piped_and_leaves_nothing()
    {
        await using var host = await Host.Create();
        using var temp = new TempFolder();
        var output = (await host.Run(
            "setpriv", "--bounding-set=-all,+dac_read_search", "env", $"TMPDIR={temp.Path}", TestAppliance.Program, "demo")).Checked();
        Assert.Matches("MT2400X00001 +spine-01 +25.02.2579 +provisioned", output);
        Assert.Matches("MT2400X00006 .* failed", output);
        Assert.Matches("MT2400X00007 .* waiting", output);
        Assert.Contains("Dashboard: http://127.0.0.1:", output);
        Assert.DoesNotContain('\e', output);
        Assert.Empty(Directory.GetDirectories(temp.Path));
    }

    [Fact]
    public async Task A_demo_that_stays_provisions_the_stranger_once_it_has_a_profile()
    {
        await using var host = await Host.Create();
        using var temp = new TempFolder();
        var demo = host.Start(["env", $"TMPDIR={temp.Path}", TestAppliance.Program, "demo", "--stay"]);
        await demo.WaitForText("inventory.csv\n\n");
        (await Child.Run("sh", "-c", string.Join('\n', demo.Printed.Split('\n').Where(line => line.Contains("ZTP_SITE"))))).Checked();
        await demo.WaitForText("MT2400X00007  provisioned");
        await demo.Signal("TERM");
        (await demo.Finish()).Checked();
    }

    private static async Task<Host> Start(TestAppliance appliance)
    {
        var rack = await appliance.AddHost();
        await appliance.Host.Cable("eth1", rack, "eth0");
        await appliance.Host.Ip("address add 198.51.100.1/24 dev eth1");
        await appliance.Host.Ip("address add 2001:db8::1/64 dev eth1");
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", Image);
        appliance.Site.Write("profiles/default/profile.yaml", "image: 25.02.2579");
        appliance.Site.Write("profiles/default/startup.yaml.liquid", "- set: {system: {hostname: of-{{ serial }} }}");
        appliance.Site.Write("profiles/inventory.csv", "serial\nSIM000001\nSIM000002\nSIM000003\nSIM000004\nSIM000005\n");
        await appliance.Serve();
        return rack;
    }

    private static Task<Outcome> Simulate(Host rack, params string[] flags) =>
        rack.Run([TestAppliance.Program, "simulate", "--interface=eth0", "--time-scale=0.0005", "--timeout=80", .. flags]);

    private static async Task<string> Addressing(Host rack) => await rack.Ip("-oneline address show scope global") + await rack.Ip("route");
}
