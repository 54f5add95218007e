using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Dhcp.Tests.Configuration;
using ZtpAppliance.Dhcp.Tests.Expressions;

namespace ZtpAppliance.Dhcp.Tests.Options;

public sealed class OptionDataTests
{
    private const string Definitions = """
        option-def:
          - {name: mixed, code: 224, type: record, record-types: "int16, boolean, tuple, uint8", array: true}
          - {name: box, code: 225, type: uint8, encapsulate: inner}
          - {name: text, code: 2, space: inner, type: string}
          - {name: flag, code: 1, space: inner, type: empty}

        """;

    [Theory]
    [InlineData(4, "{name: routers, data: '192.0.2.1, 192.0.2.2'}", "c0000201c0000202")]
    [InlineData(4, "{code: 2, data: -1}", "ffffffff")]
    [InlineData(4, "{name: domain-name, data: a.b}", "612e62")]
    [InlineData(4, "{name: domain-search, data: 'a.b, c.'}", "0161016200016300")]
    [InlineData(4, "{name: boot-file-name, data: 'a,b'}", "61")]
    [InlineData(4, @"{name: boot-file-name, data: 'a\,b\c'}", "612c625c63")]
    [InlineData(4, "{name: boot-file-name, data: \"'a,b'\", csv-format: false}", "612c62")]
    [InlineData(4, "{code: 250, data: '1:2:ff'}", "0102ff")]
    [InlineData(4, "{code: 250, data: 0x102}", "0102")]
    [InlineData(4, "{code: 43, data: 01 01 07, csv-format: false}", "010107")]
    [InlineData(4, "{name: v4-portparams, data: '2, 3/4'}", "02043000")]
    [InlineData(4, "{name: classless-static-route, data: '10.1.0.0/16 - 192.0.2.1, 0.0.0.0/0 - 192.0.2.2'}", "100a01c000020100c0000202")]
    [InlineData(4, "{code: 121, data: 100a01c0000201, csv-format: false}", "100a01c0000201")]
    [InlineData(4, "{name: mixed, data: '-2, true, ab, 1, 0x10'}", "fffe01026162" + "0110")]
    [InlineData(4, "{name: box, data: 7}, {name: text, space: inner, data: ab}, {name: flag, space: inner}", "07" + "0100" + "02026162")]
    [InlineData(6, "{name: box, data: 7}, {name: text, space: inner, data: ab}", "07" + "000200026162")]
    [InlineData(6, "{name: bootfile-param, data: 'a, bc'}", "000161" + "00026263")]
    [InlineData(6, "{name: pd-exclude, data: '2001:db8::/33'}", "2120010db800")]
    public void Data_becomes_the_bytes_of_its_definition(int family, string entries, string expected)
    {
        var options = Loaded.Yaml((Family)family, $"{Definitions}option-data: [{entries}]").Valid.Options;

        Assert.Equal(expected, Convert.ToHexStringLower(Assert.Single(options.All.ToArray()).Data.Span));
    }

    [Theory]
    [InlineData("name: routers, csv-format: true, add: addrtotext(pkt4.giaddr)", null, "Set c0000201")]
    [InlineData("code: 43, sub-options: [{code: 2, add: pkt.iface}]", "010107030108", "Set 010107" + "020465746831" + "030108")]
    [InlineData("code: 43, sub-options: [{code: 1, add: pkt.iface}]", "010107", "Nothing ")]
    [InlineData("code: 43, sub-options: [{code: 1, supersede: '0x09'}]", "010107", "Set 010109")]
    [InlineData("code: 43, sub-options: [{code: 1, add: '0x09', container-add: false}]", null, "Nothing ")]
    [InlineData("code: 43, sub-options: [{code: 1, remove: pkt.len == 300}]", "010107", "Remove ")]
    public void A_flex_option_rule_changes_an_option_or_one_sub_option(string rule, string? present, string expected)
    {
        var hooks = $"hooks-libraries: [{{library: libdhcp_flex_option.so, parameters: {{options: [{{{rule}}}]}}}}]";
        var payload = present is null ? default(ReadOnlyMemory<byte>?) : Convert.FromHexString(present);

        var effect = Assert.Single(Loaded.Yaml(Family.V4, hooks).Valid.FlexOptions).Apply(new FakePacket(), payload, out var value);

        Assert.Equal(expected, $"{effect} {(effect == FlexEffect.Set ? Convert.ToHexStringLower(value) : "")}");
    }

    [Fact]
    public void A_class_has_its_own_option_43()
    {
        var defined = Loaded.Yaml(Family.V4, """
            client-classes:
              - name: phone
                option-def: [{name: vendor-encapsulated-options, code: 43, type: string}]
                option-data: [{name: vendor-encapsulated-options, data: ab}]
            """).Valid.Classes.Defined[0];

        Assert.Equal("ab"u8, defined.Options.All[0].Data.Span);
    }

    [Fact]
    public void Spaces_that_hold_each_other_are_refused() => Assert.Contains("encapsulate each other", Loaded.Yaml(Family.V6, """
        option-def:
          - {name: top, code: 200, type: empty, encapsulate: a}
          - {name: down, code: 1, space: a, type: empty, encapsulate: b}
          - {name: up, code: 1, space: b, type: empty, encapsulate: a}
        option-data: [{name: top}, {name: down, space: a}, {name: up, space: b}]
        """).Errors[0].Fix, StringComparison.Ordinal);

    [Fact]
    public void Vendor_sub_options_come_from_the_strongest_scope_when_forced_or_asked_for()
    {
        var configuration = Loaded.Yaml(Family.V4, """
            option-data:
              - {name: vivso-suboptions, data: 9}
              - {space: vendor-9, code: 1, data: "01", always-send: true}
              - {space: vendor-9, code: 2, data: "02"}
              - {space: vendor-4491, name: tftp-servers, data: 192.0.2.1}
            subnet4: [{subnet: 192.0.2.0/24, option-data: [{space: vendor-9, code: 1, data: "ff"}]}]
            """).Valid;
        string[] Sent(FakePacket request, bool asked) =>
            [
                .. VendorOptions.Payloads(Family.V4, [configuration.Subnets[0].Options, configuration.Options], request, asked)
                    .Select(Convert.ToHexStringLower),
            ];

        Assert.Empty(Sent(new(), asked: false));
        Assert.Equal(["00000009" + "03" + "0101ff"], Sent(new(), asked: true));
        Assert.Equal(["0000118b" + "06" + "0204c0000201"], Sent(new((125, [0, 0, 0x11, 0x8b, 3, 1, 1, 2])), asked: false));
    }
}
