using System.Text;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Kea;

/// <summary>
/// Sends each line to real Kea and to us, and compares the result, the shape, and every value that is not a time or a text.
/// </summary>
public sealed class SameAsKeaTests
{
    private const string Lease4 = "`ip-address`: `192.0.2.11`, `hw-address`: `12:34:56:ab:cd:ef`";
    private const string Lease6 = "`ip-address`: `2001:db8::5`, `duid`: `00:03:00:01:02`, `iaid`: 1";
    private const string Prefix6 = "`ip-address`: `3001::`, `type`: `IA_PD`";

    private const string Shared = """
        version-get
        build-report
        no-such-command
        config-test {`DhcpN`: {`valid-lifetime`: 60}}
        config-test {`DhcpN`: {`valid-lifetme`: 60}}
        config-test {`Other`: {}}
        config-test
        config-set {`DhcpN`: {`subnetN`: [{`subnet`: `nowhere`}]}}
        config-write {`filename`: `SITE/written.json`}
        leaseN-get-all
        leaseN-get-page {`from`: `start`, `limit`: 2}
        leaseN-get-page {`from`: `start`, `limit`: 0}
        leaseN-get-page {`from`: `here`, `limit`: 2}
        leaseN-get-page {`limit`: 2}
        leaseN-get-all {`subnets`: 1}
        leaseN-get-by-hostname {`hostname`: ``}
        leaseN-get {}
        leaseN-get {`ip-address`: 5}
        leaseN-add {}
        leaseN-wipe
        leases-reclaim {`remove`: true}
        leases-reclaim {`remove`: `yes`}
        leases-reclaim
        dhcp-disable {`max-period`: 60}
        dhcp-disable {`max-period`: 0}
        dhcp-disable {`max-period`: `60`}
        dhcp-enable
        statistic-get {`name`: `pktN-received`}
        statistic-get {`name`: `unheard-of`}
        statistic-get
        statistic-reset {`name`: `unheard-of`}
        statistic-reset {`name`: `pktN-sent`}
        statistic-sample-count-set {`name`: `pktN-sent`, `max-samples`: 5}
        statistic-sample-age-set {`name`: `unheard-of`, `duration`: 5}
        statistic-sample-age-set-all {`duration`: 5}
        statistic-sample-count-set-all {}
        statistic-remove {`name`: `pktN-sent`}
        statistic-get {`name`: `pktN-sent`}
        stat-leaseN-get
        stat-leaseN-get {`subnet-id`: 9}
        stat-leaseN-get {`subnet-range`: {`first-subnet-id`: 1, `last-subnet-id`: 9}}
        stat-leaseN-get {`subnet-range`: {`first-subnet-id`: 9, `last-subnet-id`: 1}}
        """;

    private const string Only4 = """
        lease4-update {LEASE4}
        lease4-add {LEASE4, `client-id`: `01:02:03`, `hostname`: `Leaf-01`, `valid-lft`: 600, `user-context`: {`rack`: 7}}
        lease4-add {LEASE4}
        lease4-add {`ip-address`: `10.0.0.1`, `hw-address`: `00:00:00:00:00:01`}
        lease4-add {`ip-address`: `192.0.2.12`, `hw-address`: `00:00:00:00:00:01`, `subnet-id`: 9}
        lease4-add {`ip-address`: `192.0.2.12`, `hw-address`: `00:00:00:00:00:01`, `state`: 7}
        lease4-add {`ip-address`: `192.0.2.12`, `hw-address`: `00:00:00:00:00:01`, `fqdn-fwd`: true}
        lease4-add {`ip-address`: `192.0.2.12`, `hw-address`: `00:00:00:00:00:01`, `valid-lft`: `600`}
        lease4-add {`ip-address`: `192.0.2.12`, `hw-address`: `zz`}
        lease4-update {`ip-address`: `192.0.2.12`, `hw-address`: `00:00:00:00:00:01`, `force-create`: true, `expire`: 4000000000}
        lease4-add {`ip-address`: `192.0.2.13`, `hw-address`: `00:00:00:00:00:02`, `state`: 1, `comment`: `in use`}
        lease4-get {`ip-address`: `192.0.2.11`}
        lease4-get {`ip-address`: `192.0.2.99`}
        lease4-get {`subnet-id`: 1, `identifier-type`: `client-id`, `identifier`: `01:02:03`}
        lease4-get {`subnet-id`: 1, `identifier-type`: `duid`, `identifier`: `01:02:03`}
        lease4-get-all {`subnets`: [1, 2]}
        lease4-get-page {`from`: `192.0.2.11`, `limit`: 1}
        lease4-get-page {`from`: `192.0.2.13`, `limit`: 1}
        lease4-get-by-hw-address {`hw-address`: `12:34:56:ab:cd:ef`}
        lease4-get-by-client-id {`client-id`: `01:02:04`}
        lease4-get-by-hostname {`hostname`: `LEAF-01`}
        statistic-get {`name`: `subnet[1].total-addresses`}
        lease4-del {`subnet-id`: 1, `identifier-type`: `hw-address`, `identifier`: `12:34:56:ab:cd:ef`}
        lease4-del {`ip-address`: `192.0.2.11`}
        lease4-wipe {`subnet-id`: 1}
        """;

    private const string Only6 = """
        lease6-add {LEASE6, `preferred-lft`: 300, `hw-address`: `12:34:56:ab:cd:ef`}
        lease6-add {LEASE6}
        lease6-add {`ip-address`: `2001:db8::6`, `duid`: `00:03:00:01:02`}
        lease6-add {PREFIX6, `prefix-len`: 56, `subnet-id`: 1, `duid`: `00:03:00:01:02`, `iaid`: 2}
        lease6-update {LEASE6, `hostname`: `leaf-01`}
        lease6-get {`ip-address`: `3001::`}
        lease6-get {PREFIX6}
        lease6-get {`subnet-id`: 1, `identifier-type`: `duid`, `identifier`: `00:03:00:01:02`, `iaid`: 1}
        lease6-get-by-duid {`duid`: `00:03:00:01:02`}
        lease6-get-page {`from`: `start`, `limit`: 1}
        lease6-bulk-apply {`deleted-leases`: [{`ip-address`: `2001:db8::9`, `type`: `IA_NA`}, {PREFIX6}], `leases`: [{LEASE6}]}
        lease6-bulk-apply {`leases`: [{LEASE6, `subnet-id`: 9}]}
        lease6-bulk-apply {}
        lease6-get-all
        lease6-del {`ip-address`: `2001:db8::5`}
        lease6-del {`ip-address`: `2001:db8::5`}
        """;

    private static readonly string[] OwnValues = ["text", "cltt", "timestamp", "extended", "size", "pid", "uptime", "reload"];

    [Theory]
    [InlineData(4, KeaSite.Subnet4, Only4)]
    [InlineData(6, KeaSite.Subnet6, Only6)]
    public async Task The_same_commands_get_the_same_replies(int family, string subnet, string own)
    {
        await using var appliance = await TestAppliance.Create();
        var keys = $"`subnet{family}`: [{{{subnet}}}]";
        var theirs = appliance.WriteKeaFile("real", family, keys);
        await appliance.StartRealKea("real", family);
        var ours = await appliance.ServeKeaFile(keys, family);
        List<string> differences = [];

        foreach (var line in
            $"status-get\n{Shared.Replace("N", $"{family}", StringComparison.Ordinal)}\n{own}\nconfig-reload".Split('\n'))
        {
            var words = new StringBuilder(line).Replace("SITE", appliance.Site.Path).Replace("LEASE4", Lease4)
                .Replace("LEASE6", Lease6)
                .Replace("PREFIX6", Prefix6).ToString().Split(' ', 2);
            var expected = Outline(await theirs.Send(words[0], words.ElementAtOrDefault(1)));
            var actual = Outline(await ours.Send(words[0], words.ElementAtOrDefault(1)));
            differences.AddRange(expected == actual ? [] : [$"{line}\n  Kea: {expected}\n  we:  {actual}"]);
        }

        foreach (var request in new[] { "{`command`: nope}", "{`arguments`: {}}", "{`command`: `list-commands`, `stray`: 1}" })
        {
            Assert.Equal(Outline(await theirs.SendRaw(request)), Outline(await ours.SendRaw(request)));
        }

        Assert.True(differences.Count == 0, string.Join('\n', differences));
        await theirs.Do("config-test", (await ours.Do("config-get")).ToJsonString());
        await ours.Do("config-test", (await theirs.Do("config-get")).ToJsonString());
    }

    private static string Outline(JsonNode? node, string key = "") => node switch
    {
        JsonObject map =>
            $"{{{string.Join(", ", map.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}: {Outline(pair.Value, pair.Key)}"))}}}",

        // Of a statistic's samples, the newest value is compared.
        JsonArray and [JsonArray and [var value, JsonValue time], ..] when time.TryGetValue<string>(out var stamp) =>
            $"[[{value}, time of {stamp.Length}]]",
        JsonArray list => $"[{string.Join(", ", list.Select(item => Outline(item)))}]",
        _ => OwnValues.Contains(key) ? $"{node?.GetValueKind()}" : $"{node?.ToJsonString()}",
    };
}
