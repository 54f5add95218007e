using CsCheck;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;

namespace ZtpAppliance.Dhcp.Tests.Expressions;

public sealed class ExpressionTests
{
    private readonly FakePacket _v4 = new(
        (12, [.. "Leaf-01\0"u8]),
        (61, [.. "NVOS##Q3400_RA##MT1234X56789"u8]),
        (77, [.. "NV"u8]),
        (80, []),
        (82, [1, 4, .. "swp7"u8, 2, 2, 0xff, 0xfe]),
        (93, [0, 9]),
        (124, [0, 0, 0, 9, 3, 2, .. "ab"u8]),
        (125, [0, 0, 0, 9, 3, 1, 1, 7, 0, 0, 0x11, 0x8b, 3, 2, 1, 8]));

    private readonly FakePacket _v6 = new(
        (3, [.. new byte[12], 0, 5, 0, 1, 42]),
        (16, [0, 0, 0, 9, 0, 1, .. "a"u8, 0, 2, .. "bc"u8]),
        (17, [0, 0, 0, 9]),
        (17, [0, 0, 0, 10, 0, 1, 0, 1, 7]))
    {
        Relays = [Relay("2001:db8:1::1", "outer"u8), Relay("2001:db8:2::1", "inner"u8)],
    };

    [Theory]
    [InlineData("substring('foobar', -5, 4) == 'ooba' and substring('foobar', -1, -3) == 'oba'")]
    [InlineData("substring('foobar', 4, -2) == 'ob' and substring('foobar', 10, 2) == '' and substring('foobar', 3, all) == 'bar'")]
    [InlineData("substring('foobar', -7, 3) == '' and substring('foobar', 1, -5) == 'f'")]
    [InlineData("split(option[61].hex, '#', 5) == 'MT1234X56789' and split(option[61].hex, '#', 2) == ''")]
    [InlineData("split('a.b-c', '-.', 3) == 'c' and split('a b', '', 1) == 'a b' and split('a', '.', 0) == ''")]
    [InlineData("pkt4.msgtype == 1 and not pkt4.msgtype == 0x01")]
    [InlineData("option[93].hex == 0x0009 and not option[93].hex == 9 and 0x123 == 0x0123")]
    [InlineData("'a' == 'b' and 'a' == 'b' or 'a' == 'a'")]
    [InlineData("not ('a' == 'b' and ('a' == 'b' or 'a' == 'a'))")]
    [InlineData("option[80].exists and option[80].hex == '' and not option[81].exists and option[81].hex == ''")]
    [InlineData("option[host-name].text == 'Leaf-01' and lcase(option[12].hex) == 'leaf-01' and ucase('a1z') == 'A1Z'")]
    [InlineData("option[77].text == 'type=077, len=002: 4e:56'")]
    [InlineData("relay4[1].hex == 'swp7' and option[82].option[2].hex == 0xfffe and not relay4[3].exists")]
    [InlineData("hexstring(pkt4.mac, ':') == '12:34:56:ab:cd:ef' and hexstring(relay4[2].hex, '') == 'fffe'")]
    [InlineData("pkt4.giaddr == 192.0.2.1 and pkt4.ciaddr == 192.0.2.5 and pkt4.hlen == 6 and pkt4.htype == 1")]
    [InlineData("pkt.iface == 'eth1' and pkt.src == 192.0.2.1 and pkt.dst == 255.255.255.255 and pkt.len == 300")]
    [InlineData("'a' + ('b' + 'c') + concat('d', 'e') == 'abcde' and ifelse(option[80].exists, 'y', 'n') == 'y'")]
    [InlineData("addrtotext(pkt4.giaddr) == '192.0.2.1' and addrtotext(2001:db8::1) == '2001:db8::1' and addrtotext('') == ''")]
    [InlineData("int16totext(relay4[2].hex) == '-2' and uint16totext(relay4[2].hex) == '65534' and int32totext(-1) == '-1'")]
    [InlineData("uint8totext(0xff) == '255' and uint32totext(pkt4.transid) == '12345'")]
    [InlineData("match('NVOS##.*##MT[[:digit:]]+X.*', option[61].hex) and not match('NVOS', option[61].hex)")]
    [InlineData("vendor[*].exists and vendor.enterprise == 9 and vendor[4491].option[2].hex == 0x08 and not vendor[5].exists")]
    [InlineData("vendor-class[9].data == 0x026162 and vendor-class.enterprise == 9 and vendor-class[9].data[1] == ''")]
    public void A_DHCPv4_test_holds(string test) => Assert.True(Parse(test, Family.V4).Test(_v4));

    [Theory]
    [InlineData("relay6[0].option[18].hex == 'outer' and relay6[-1].option[18].hex == 'inner'")]
    [InlineData("relay6[1].linkaddr == 2001:db8:2::1 and relay6[0].peeraddr == fe80::1 and relay6[2].linkaddr == ''")]
    [InlineData("not relay6[-3].option[18].exists and pkt6.msgtype == 1 and pkt6.transid == 12345")]
    [InlineData("vendor-class[9].data == 'a' and vendor-class[*].data[1] == 'bc' and vendor-class[8].data == ''")]
    [InlineData("vendor[10].option[1].hex == 0x07 and option[3].option[5].hex == 0x2a")]
    public void A_DHCPv6_test_holds(string test) => Assert.True(Parse(test, Family.V6).Test(_v6));

    [Theory]
    [InlineData("option[60].hex != 'a'", "not (a == b)")]
    [InlineData("option[60].hex = 'a'", "'=='")]
    [InlineData("option[60].hex", "value where a test")]
    [InlineData("option[60].hex == \"a\"", "single quotes")]
    [InlineData("option[256].exists", "0 to 255")]
    [InlineData("option[host-nam].exists", "'host-name'")]
    [InlineData("pkt6.msgtype == 1", "DHCPv6 only")]
    [InlineData("option[3].text == 'a'", "'.hex'")]
    [InlineData(@"match('(a)\1', 'aa')", "back-references")]
    [InlineData("match('a)(b', 'ab')", "cannot be used")]
    [InlineData("('a' == 'a'", "ends where ')'")]
    public void A_wrong_test_is_explained(string test, string expected)
    {
        var error = Assert.Throws<ExpressionException>(() => Parse(test, Family.V4));

        Assert.Contains(expected, $"{error.Message} {error.Fix}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_pattern_may_be_long_but_not_have_hundreds_of_different_characters()
    {
        static string Match(Func<int, string> part) => $"match('{string.Join('|', Enumerable.Range(256, 200).Select(part))}', 'MT300')";

        Assert.True(Parse(Match(n => $"MT{n}"), Family.V4).Test(_v4));
        Assert.Throws<ExpressionException>(() => Parse(Match(n => $"{(char)n}"), Family.V4));
        Assert.Throws<ExpressionException>(() => Parse(Match(n => $@"\u{n:x4}"), Family.V4));
    }

    [Fact]
    public void Nesting_is_limited_but_a_chain_is_not()
    {
        Assert.Throws<ExpressionException>(() => Parse(new string('(', 100_000), Family.V4));
        Assert.Throws<ExpressionException>(() => Parse(string.Concat(Enumerable.Repeat("not ", 100_000)) + "known", Family.V4));
        Assert.True(Parse(string.Concat(Enumerable.Repeat("'a' == 'b' or ", 20_000)) + "'a' == 'a'", Family.V4).Test(_v4));
    }

    [Fact]
    public void A_test_that_cannot_be_evaluated_does_not_hold_even_when_negated()
    {
        var huge = Enumerable.Range(0, 40).Aggregate("pkt4.mac", (inner, _) => $"hexstring({inner}, ':')");

        Assert.False(Parse("not addrtotext(0x010203) == 'a'", Family.V4).Test(_v4));
        Assert.False(Parse($"not {huge} == 'a'", Family.V4).Test(_v4));
    }

    [Fact]
    public void A_pattern_that_would_backtrack_for_ever_is_answered() =>
        Assert.False(Parse("match('(a+)+b', option[60].hex)", Family.V4)
            .Test(new FakePacket((60, [.. Enumerable.Repeat((byte)'a', 1000)]))));

    [Fact]
    public void Evaluating_allocates_nothing()
    {
        var test = Parse(
            "lcase(split(option[61].hex, '#', 3)) + hexstring(pkt4.mac, '') == pkt.iface or match('x.*', relay4[1].hex)",
            Family.V4);
        test.Test(_v4);

        var before = GC.GetAllocatedBytesForCurrentThread();
        test.Test(_v4);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(Family.V4)]
    [InlineData(Family.V6)]
    public void No_option_contents_make_a_test_throw(Family family)
    {
        var test = Parse(
            "vendor[1].option[1].hex + vendor-class[*].data[1] + option[82].option[1].hex + vendor.enterprise == 'no such value'",
            family);

        Gen.Byte[0, 4].Array[0, 24].Sample(
            bytes => !test.Test(new FakePacket((16, bytes), (17, bytes), (82, bytes), (124, bytes), (125, bytes))),
            iter: 2000,
            threads: 1);
    }

    private static Expression Parse(string text, Family family) =>
        new ExpressionParser(text, OptionCatalog.Standard(family), new ClassCatalog().Mention).ParseTest();

    private static byte[] Relay(string link, ReadOnlySpan<byte> interfaceId) =>
        [
            12,
            0,
            .. Address.Parse(link).ToBytes(),
            .. Address.Parse("fe80::1").ToBytes(),
            0,
            18,
            0,
            (byte)interfaceId.Length,
            .. interfaceId,
        ];
}
