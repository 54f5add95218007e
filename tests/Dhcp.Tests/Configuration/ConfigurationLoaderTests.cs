using System.Text;
using CsCheck;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Configuration;

public sealed class ConfigurationLoaderTests
{
    [Fact]
    public void A_subnet_inherits_each_key_from_its_shared_network_or_else_from_the_top()
    {
        var subnets = Loaded.Yaml(Family.V4, """
            valid-lifetime: 600
            max-valid-lifetime: 900
            next-server: 192.0.2.9
            ping-check: true
            subnet4: [{subnet: 10.9.0.0/24}]
            shared-networks:
              - name: row-a
                valid-lifetime: 300
                relay: {ip-addresses: [10.0.0.1]}
                reservation-mode: global
                subnet4:
                  - {subnet: 10.1.0.0/24, boot-file-name: a, user-context: {ping-check: {reply-timeout: 250}}}
                  - {subnet: 10.2.0.0/24, next-server: 0.0.0.0, reservations-in-subnet: true, ping-check: false}
            """).Valid.Subnets;

        Assert.Equal(["10.1.0.0/24 (id 1)", "10.2.0.0/24 (id 2)", "10.9.0.0/24 (id 3)"], subnets.Select(subnet => subnet.ToString()));
        Assert.Equal(
            [new(300, 300, 900), new(300, 300, 900), new(600, 600, 900)], subnets.Select(subnet => subnet.Settings.ValidLifetime));
        Assert.Equal(new(Address.Parse("192.0.2.9"), null, "a"), subnets[0].Settings.Boot);
        Assert.Equal(BootFields.None, subnets[1].Settings.Boot);
        Assert.Equal([false, true, true], subnets.Select(subnet => subnet.Settings.ReservationsInSubnet));
        Assert.Equal([new(true, 1, 250), new(false), new(true)], subnets.Select(subnet => subnet.Settings.PingCheck));
        Assert.Same(subnets[0], subnets.BehindRelay(Address.Parse("10.0.0.1"), null));
    }

    [Fact]
    public void Of_overlapping_subnets_the_lowest_id_is_found_and_not_the_longest_prefix()
    {
        var subnets = Loaded.Yaml(Family.V4, "subnet4: [{subnet: 10.1.0.0/24, id: 9}, {subnet: 10.0.0.0/8, id: 2}]").Valid.Subnets;

        Assert.Equal(2u, subnets.Containing(Address.Parse("10.1.0.1"))?.Id);
        Assert.Null(subnets.Containing(Address.Parse("11.1.0.1")));
    }

    [Fact]
    public void A_short_valid_lifetime_shortens_the_default_preferred_one() =>
        Assert.Equal(new(500), Loaded.Yaml(Family.V6, "valid-lifetime: 800").Valid.Settings.PreferredLifetime);

    [Fact]
    public void All_errors_come_at_once_with_line_value_and_fix()
    {
        var errors = Loaded.Yaml(Family.V4, """
            valid-lifetme: 600
            subnet4:
              - subnet: 192.0.2.0/24
                pools: [{pool: 192.0.3.1-192.0.3.9}]
                option-data: [{name: routers, data: 192.0.2.256}]
                reservations:
                  - {hw-address: 12-34-56-AB-CD-EF, ip-address: 192.0.2.5}
                  - {hw-address: 1234.56ab.cdf0, ip-address: 192.0.2.5}
            """).Errors;

        Assert.Equal(
            [
                "ztp.yaml:1:1: Unknown key 'valid-lifetme'. Did you mean 'valid-lifetime'?",
                "ztp.yaml:4:20: The pool 192.0.3.1-192.0.3.9 is not inside 192.0.2.0/24. Correct the pool or the subnet.",
                "ztp.yaml:5:41: The data '192.0.2.256' of routers is wrong: '192.0.2.256' is not a valid ipv4-address. "
                + "Write ipv4-address (one or more).",
                "ztp.yaml:8:9: 192.0.2.5 is also reserved on line 7. Give one of them another.",
            ],
            errors.Select(error => error.ToString()));
    }

    [Theory]
    [InlineData("lease-database: {type: memfile}", "ztp db import")]
    [InlineData("multi-threading: {enable-multi-threading: true}", "'multi-threading' is ignored")]
    [InlineData("subnet4: [{subnet: 10.0.0.0/8, interface: absent0}]", "no interface 'absent0'")]
    [InlineData("client-classes: [{name: gold}], subnet4: [{subnet: 10.0.0.0/8, client-class: gld}]", "Did you mean 'gold'?")]
    [InlineData("reservations: [{duid: '0102', hostname: a}]", "reservations-global")]
    [InlineData("subnet4: [{subnet: 10.0.0.0/8, reservations: [{flex-id: '01', hostname: a}]}]", "host-reservation-identifiers")]
    [InlineData("option-data: [{name: boot-file-name, data: 'a,b'}]", "not sent")]
    [InlineData("option-data: [{code: 1, space: vendor-encapsulated-options-space, data: '01'}]", "never sent")]
    public void What_has_no_effect_loads_with_a_warning(string keys, string expected)
    {
        var loaded = Loaded.Yaml(Family.V4, $"{{interfaces-config: {{interfaces: ['*']}}, {keys}}}");

        Assert.NotNull(loaded.Configuration);
        Assert.Contains(expected, Assert.Single(loaded.Problems).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_spellings_of_Kea_3_are_read()
    {
        var configuration = Loaded.Yaml(Family.V4, """
            control-sockets: [{socket-type: unix, socket-name: kea4}, {socket-type: http, socket-port: 8004}]
            loggers: [{name: kea-dhcp4, output-options: [{output: "syslog:local1"}]}]
            client-classes: [{name: late, test: known, only-in-additional-list: true}]
            hooks-libraries: [{library: libdhcp_ping_check.so, parameters: {min-ping-requests: 2}}]
            option-data: [{name: routers, never-send: true, client-classes: [NVOS]}]
            subnet4: [{id: 1, subnet: 10.0.0.0/8, client-classes: [NVOS], evaluate-additional-classes: [late]}]
            """).Valid;

        Assert.Equal(["/site/state/kea4"], configuration.Process.ControlSockets);
        Assert.Equal("syslog:local1", configuration.Process.Loggers[0].Outputs[0].Target);
        Assert.True(Assert.Single(configuration.Subnets[0].RequiredClasses).OnlyIfRequired);
        Assert.Equal(new(true, 2), configuration.Subnets[0].Settings.PingCheck);
        Assert.True(configuration.Options.Flagged[0] is { NeverSend: true, HasValue: false });
    }

    [Fact]
    public void A_file_saved_on_Windows_is_read_with_its_includes_and_errors_name_the_included_file()
    {
        using var site = new TempFolder();
        var main = site.Write(
            "kea/main.conf", Encoding.Unicode.GetBytes("\uFEFF{\"Dhcp4\": {\r\n<?include \"subnets.json\"?>\r\n}}"));
        var included = site.Write("kea/subnets.json", "\"subnet4\": [\n{\"subnet\": \"10.0.0.0/8\"}]");
        Assert.Equal([main, included], Loaded.File(Family.V4, "kea/main.conf", site.Path).Valid.Source.Files);

        site.Write("kea/subnets.json", "\"subnet4\": [\n{\"subnet\": \"10.0.0.0\"}]");
        Assert.Equal(new("kea/subnets.json", 2, 12), Assert.Single(Loaded.File(Family.V4, "kea/main.conf", site.Path).Errors).Place);
    }

    [Fact]
    public void Each_of_many_reservations_is_found_by_identifier_and_by_address()
    {
        var hosts = Enumerable.Range(0, 20_000).Select(
            i => (Mac: new byte[] { 2, 0, 0, 0, (byte)(i >> 8), (byte)i }, Address: Address.V4(0x0a000001 + (uint)i))).ToList();
        var written = hosts.Select(
            host => $$"""{"hw-address": "{{Convert.ToHexString(host.Mac)}}", "ip-address": "{{host.Address}}"}""");

        var table = ConfigurationLoader.Parse(
            Family.V4, $$"""{"subnet4": [{"subnet": "10.0.0.0/8", "reservations": [{{string.Join(',', written)}}]}]}""").Reservations;

        Assert.All(hosts, host => Assert.Same(
            table.Holding(1, host.Address) ?? throw new KeyNotFoundException(),
            table.Find(1, HostIdentifierKind.HardwareAddress, host.Mac)));
        Assert.Null(table.Find(1, HostIdentifierKind.ClientId, hosts[0].Mac));
    }

    [Theory]
    [InlineData(Family.V4)]
    [InlineData(Family.V6)]
    public void No_wrong_value_anywhere_in_a_file_makes_the_reader_throw(Family family)
    {
        string[] wrong =
            ["null", "[]", "{}", "[[]]", "[{}]", "[null]", "\"\"", "\"\\u0000\"", "-1", "1e99", "4294967295", "true", "\"::/0\"",
                "\"/\""];
        var path = $"/usr/share/doc/kea/examples/kea{(int)family}/all-keys.json";
        var document = JsonReader.Read(File.ReadAllText(path), path, [])!;

        Gen.Select(Gen.Int[1, 330], Gen.Int[0, wrong.Length - 1].Select(i => wrong[i])).Sample(
            (position, json) =>
            {
                var problems = new ProblemList();
                var changed = Replace(document, JsonReader.Read(json, "wrong", [])!, ref position);
                return ConfigurationLoader.Load(family, changed, "/site", new([], []), problems) is null == problems.HasErrors;
            },
            iter: 1500,
            threads: 1);
    }

    private static Node Replace(Node node, Node with, ref int position)
    {
        var left = position - 1;
        var replaced = (position, node) switch
        {
            (0, _) => with,
            (_, MapNode map) =>
                map with { Entries = [.. map.Entries.Select(entry => entry with { Value = Replace(entry.Value, with, ref left) })] },
            (_, ListNode list) => list with { Items = [.. list.Items.Select(item => Replace(item, with, ref left))] },
            _ => node,
        };
        position = left;
        return replaced;
    }
}
