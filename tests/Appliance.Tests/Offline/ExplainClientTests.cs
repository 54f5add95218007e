using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Offline;

public sealed class ExplainClientTests : IAsyncLifetime
{
    private TestAppliance _appliance = null!;

    public async Task InitializeAsync()
    {
        _appliance = await TestAppliance.Create();
        _appliance.Site.Write("profiles/default/commands.txt", "nv set system message pre-login hello\nnv config apply -y\n");
        _appliance.Site.Write("profiles/MT1/profile.yaml", "hostname: leaf-01\naddress: 198.51.100.11");
        _appliance.Site.Write("ztp.yaml", """
            dhcp4:
              interfaces-config: {interfaces: [eth1]}
              option-data: [{name: time-servers, data: 192.0.2.37}]
              client-classes:
                - {name: phones, test: "option[60].hex == 'phone'"}
                - name: rack7
                  test: relay4[1].hex == 'swp7'
                  option-data: [{name: boot-file-name, data: "scp://admin:hunter2@files/x"}]
              subnet4:
                - {subnet: 192.0.2.0/24, pools: [{pool: 192.0.2.100-192.0.2.200}]}
                - {subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.200}]}
            dhcp6:
              interfaces-config: {interfaces: [eth1]}
              subnet6: [{subnet: "2001:db8::/64", interface: eth1, pools: [{pool: "2001:db8::100/120"}]}]
            """);
    }

    public async Task DisposeAsync() => await _appliance.DisposeAsync();

    [Fact]
    public async Task A_described_client_is_shown_each_test_its_subnet_and_where_each_option_came_from()
    {
        var text = (await _appliance.Ztp("explain", "--relay", "198.51.100.1", "--circuit-id", "swp7", "--request", "time-servers"))
            .Checked();

        Assert.Matches(@"phones +no +ztp.yaml:5:\d+ +option\[60\]", text);
        Assert.Matches(@"rack7 +yes", text);
        Assert.Matches(@"Subnet +198.51.100.0/24 \(id 2\), ztp.yaml:11", text);
        Assert.Matches(@"4 +time-servers +global ztp.yaml:3:\d+ +192.0.2.37", text);
        Assert.Matches(@"67 +boot-file-name +class ztp.yaml:8:\d+ +scp://admin:\*\*\*@files/x", text);
        Assert.DoesNotContain("DHCPv6", text);
    }

    [Fact]
    public async Task A_switch_is_shown_its_own_address_and_our_boot_options_in_both_families()
    {
        var json = JsonNode.Parse((await _appliance.Ztp("explain", "MT1", "--json", "--product", "Q3400_RA")).Checked())!;
        string? Option(string family, int code) =>
            (string?)json[family]!["options"]!.AsArray().Single(o => (int)o!["code"]! == code)!["value"];

        Assert.Equal(("198.51.100.11", "2001:db8::100"), ((string?)json["dhcp4"]!["address"], (string?)json["dhcp6"]!["address"]));
        Assert.Equal(("leaf-01", "http://198.51.100.1/ztp.json"), (Option("dhcp4", 12), Option("dhcp4", 67)));
        Assert.Equal("http://[2001:db8::1]/boot/TOKEN/ztp.json", Option("dhcp6", 59));
        Assert.Contains("NVOS_PRODUCT_Q3400_RA", json["dhcp4"]!["classes"]!.ToJsonString());
    }

    [Theory]
    [InlineData("--relay", "203.0.113.1", 1, "none: no subnet holds the relay's address 203.0.113.1")]
    [InlineData("--mac", "12:34", 2, "--mac is '12:34'. Write a MAC")]
    [InlineData("--option", "sixty", 2, "--option is 'sixty'. Write")]
    [InlineData("--option", "53=0x05", 1, "none: message type Ack")]
    public async Task A_client_that_gets_nothing_and_a_mistyped_flag_are_told_apart(
        string flag, string value, int exitCode, string expected)
    {
        var outcome = await _appliance.Ztp("explain", flag, value);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(expected, outcome.Output + outcome.Errors);
    }
}
