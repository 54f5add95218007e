using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Configuration;

/// <summary>Gives the same file to Kea's own check and to ours. In these files a backtick stands for a double quote.</summary>
public sealed class KeaAgreementTests
{
    private const string Subnet4 = "`subnet`: `192.0.2.0/24`";
    private const string Subnet6 = "`subnet`: `2001:db8::/64`";

    [Theory]
    [InlineData(4, "# one\n// two\n/* three */ `comment`: `a`, `user-context`: {`b`: [1]}, `valid-lifetime`: 60,")]
    [InlineData(4, "`reservation-mode`: `out-of-pool`, `subnet4`: [{" + Subnet4 + ", `relay`: {`ip-address`: `10.0.0.1`}}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `pools`: [{`pool`: `192.0.2.0/28`}, {`pool`: `192.0.2.16 - 192.0.2.16`}]}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + "}, {`subnet`: `192.0.2.1/24`}]")]
    [InlineData(4, "`reservations`: [{`circuit-id`: `'swp7'`, `ip-address`: `10.0.0.1`}, {`duid`: `010203`, `hostname`: `a`}]")]
    [InlineData(4, "`ip-reservations-unique`: false, `subnet4`: [{" + Subnet4 + ", `reservations`: ["
        + "{`client-id`: `0102`, `ip-address`: `192.0.2.1`}, {`client-id`: `0103`, `ip-address`: `192.0.2.1`}]}]")]
    [InlineData(
        4,
        "`client-classes`: [{`name`: `a`, `test`: `member('EXTERNAL_x') or member('KNOWN')`}, {`name`: `b`, `test`: `member('a')`}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `client-class`: `nowhere`}]")]
    [InlineData(
        4,
        "`option-def`: [{`name`: `routes`, `code`: 121, `type`: `uint8`, `array`: true}], `option-data`: [{`name`: `routes`, `data`: `0,1`}]")]
    [InlineData(
        4, "`option-data`: [{`code`: 3, `data`: `c0000201`, `csv-format`: false}, {`code`: 222, `data`: `1`, `csv-format`: false}]")]
    [InlineData(
        4, "`dhcp-ddns`: {`enable-updates`: false, `qualifying-suffix`: `a.b`}, `multi-threading`: {`enable-multi-threading`: false}")]
    [InlineData(4, "`valid-lifetime`: 60, `max-valid-lifetime`: 90, `subnet4`: [{" + Subnet4 + ", `valid-lifetime`: 80}]")]
    [InlineData(6, "`subnet6`: [{" + Subnet6 + ", `pd-pools`: [{`prefix`: `3001::`, `prefix-len`: 48, `delegated-len`: 56}]}]")]
    [InlineData(6, "`server-id`: {`type`: `LL`}, `mac-sources`: [`rfc6939`, `duid`], `relay-supplied-options`: [`dns-servers`, `110`]")]
    public Task Both_accept(int family, string keys) => Compare(family, keys, accepted: true);

    [Theory]
    [InlineData(4, "`valid-lifetime`: 1, `valid-lifetime`: 2")]
    [InlineData(4, "}, `Dhcp6`: {")]
    [InlineData(4, "`subnet6`: []")]
    [InlineData(4, "`subnet4`: [{`pools`: []}]")]
    [InlineData(4, "`subnet4`: [{`subnet`: `192.0.2.0`}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + "}, {" + Subnet4 + "}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + "}, {`subnet`: `10.0.0.0/8`, `id`: 1}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `pools`: [{`pool`: `192.0.2.1 - 192.0.3.1`}]}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `pools`: [{`pool`: `192.0.2.9 - 192.0.2.1`}]}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `pools`: [{`pool`: `192.0.2.0/25`}, {`pool`: `192.0.2.64/26`}]}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `renew-timer`: 9, `rebind-timer`: 8}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `calculate-tee-times`: true, `t1-percent`: 0.9, `t2-percent`: 0.8}]")]
    [InlineData(4, "`min-valid-lifetime`: 60, `subnet4`: [{" + Subnet4 + ", `valid-lifetime`: 30}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `reservations`: [{`duid`: `0102`, `ip-address`: `10.0.0.1`}]}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `reservations`: ["
        + "{`client-id`: `0102`, `ip-address`: `192.0.2.1`}, {`client-id`: `0103`, `ip-address`: `192.0.2.1`}]}]")]
    [InlineData(4, "`reservations`: [{`duid`: `0102`, `hostname`: `a`}, {`duid`: `01:02`, `hostname`: `b`}]")]
    [InlineData(4, "`reservations`: [{`duid`: `0102`, `client-id`: `0102`, `hostname`: `a`}]")]
    [InlineData(4, "`reservations`: [{`circuit-id`: `swp7`, `hostname`: `a`}]")]
    [InlineData(4, "`reservation-mode`: `all`, `reservations-global`: true")]
    [InlineData(4, "`shared-networks`: [{`name`: `a`}, {`name`: `a`}]")]
    [InlineData(4, "`shared-networks`: [{`name`: `a`, `subnet4`: [{" + Subnet4 + ", `authoritative`: true}, {`subnet`: `10.0.0.0/8`}]}]")]
    [InlineData(4, "`client-classes`: [{`name`: `b`, `test`: `member('a')`}, {`name`: `a`}]")]
    [InlineData(4, "`client-classes`: [{`name`: `a`, `test`: `member('a')`}]")]
    [InlineData(4, "`client-classes`: [{`name`: `a`}, {`name`: `a`}]")]
    [InlineData(4, "`client-classes`: [{`name`: `a`, `test`: `relay6[0].option[1].exists`}]")]
    [InlineData(4, "`client-classes`: [{`name`: `DROP`, `test`: `'a' == 'a'`, `only-if-required`: true}]")]
    [InlineData(4, "`client-classes`: [{`name`: `a`, `option-def`: [{`name`: `b`, `code`: 200, `type`: `string`}]}]")]
    [InlineData(4, "`option-def`: [{`name`: `mine`, `code`: 3, `type`: `string`}]")]
    [InlineData(4, "`option-def`: [{`name`: `mine`, `code`: 224, `type`: `string`, `array`: true}]")]
    [InlineData(4, "`option-def`: [{`name`: `mine`, `code`: 224, `type`: `record`, `record-types`: `string, uint8`}]")]
    [InlineData(4, "`option-data`: [{`name`: `router`, `data`: `192.0.2.1`}]")]
    [InlineData(4, "`option-data`: [{`name`: `routers`, `code`: 4, `data`: `192.0.2.1`}]")]
    [InlineData(4, "`option-data`: [{`name`: `routers`, `data`: `c00002`, `csv-format`: false}]")]
    [InlineData(4, "`option-data`: [{`name`: `default-ip-ttl`, `data`: `256`}]")]
    [InlineData(4, "`option-data`: [{`name`: `boot-file-name`, `data`: ``}]")]
    [InlineData(4, "`option-data`: [{`code`: 222, `data`: `1`, `csv-format`: true}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `next-server`: `tftp.example.org`}]")]
    [InlineData(4, "`subnet4`: [{" + Subnet4 + ", `hostname-char-set`: `[a-`}]")]
    [InlineData(6, "`subnet6`: [{" + Subnet6 + ", `interface`: `lo`, `interface-id`: `a`}]")]
    [InlineData(6, "`subnet6`: [{" + Subnet6 + ", `pd-pools`: [{`prefix`: `3001::`, `prefix-len`: 48, `delegated-len`: 40}]}]")]
    [InlineData(6, "`subnet6`: [{" + Subnet6 + ", `pd-pools`: [{`prefix`: `3001::`, `prefix-len`: 48, `delegated-len`: 56,"
        + " `excluded-prefix`: `3001::`, `excluded-prefix-len`: 56}]}]")]
    [InlineData(6, "`subnet6`: [{" + Subnet6 + ", `reservations`: [{`duid`: `0102`, `ip-addresses`: [`3001::1`]}]}]")]
    [InlineData(6, "`reservations`: [{`circuit-id`: `0102`, `hostname`: `a`}]")]
    [InlineData(6, "`mac-sources`: [`guess`]")]
    public Task Both_refuse(int family, string keys) => Compare(family, keys, accepted: false);

    private static async Task Compare(int family, string keys, bool accepted)
    {
        using var folder = new TempFolder();
        var path = folder.Write("kea.conf", $"{{`Dhcp{family}`: {{{keys}}}}}".Replace('`', '"'));
        using var kea = new Child(
            [$"kea-dhcp{family}", "-t", path], new Dictionary<string, string> { ["KEA_LOCKFILE_DIR"] = folder.Path });
        var ours = Loaded.File((Family)family, path);

        Assert.True((await kea.Finish()).ExitCode == 0 == accepted, $"Kea disagrees: {kea.Printed}");
        Assert.True(ours.Configuration is not null == accepted, $"We disagree: {string.Join('\n', ours.Problems)}");
    }
}
