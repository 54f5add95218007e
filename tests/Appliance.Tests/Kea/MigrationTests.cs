using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Kea;

public sealed class MigrationTests
{
    private const string Header =
        "address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,hostname,state,user_context";

    [Theory]
    [InlineData(4, KeaSite.Subnet4, "ip_address", "pkt4-discover-received")]
    [InlineData(6, KeaSite.Subnet6, "ip6_address", "pkt6-solicit-received")]
    public async Task A_client_of_real_Kea_renews_its_address_with_us_and_Kea_loads_our_export(
        int family, string subnet, string variable, string freshStarts)
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.AddNetwork("lan", "192.0.2.1/24", "2001:db8::1:1/64");
        var client = await TestSwitch.Rack(appliance, "MT0001");
        await Eventually.True(
            async () => (await appliance.Host.Ip("-6 address show dev lan")).Contains("fe80:", StringComparison.Ordinal),
            () => "a link-local address");

        var control = appliance.WriteKeaFile("kea", family, $$"""
            `interfaces-config`: {`interfaces`: [`lan`], `service-sockets-max-retries`: 50, `service-sockets-retry-wait-time`: 200},
            `renew-timer`: 2, `rebind-timer`: 4, `subnet{{family}}`: [{ {{subnet}}, `interface`: `lan`}]
            """);
        var kea = await appliance.StartRealKea("kea", family);
        var address = (await client.Lease(family: family, inZtp: false))[variable];
        await kea.Signal("TERM");
        await kea.Finish();

        appliance.Configure($"dhcp{family}: kea.conf\naudit-log: true");
        Assert.Contains(
            "Imported 1 lease.",
            (await appliance.Ztp("db", "import", appliance.Site["kea.csv"])).Checked(),
            StringComparison.Ordinal);
        await appliance.Serve();

        await appliance.WaitForFile("state/audit", "audit.*.txt", $"Address: {address} has been renewed");
        Assert.Equal(0, (int)(await control.Do("statistic-get", $"{{`name`: `{freshStarts}`}}"))[freshStarts]![0]![0]!);

        await control.Do("dhcp-disable");
        var ours = await control.Do($"lease{family}-get-all");
        var back = appliance.WriteKeaFile("back", family, $"`subnet{family}`: [{{{subnet}}}]");
        (await appliance.Ztp("db", "export", appliance.Site["back.csv"])).Checked();
        await appliance.StartRealKea("back", family);
        var theirs = await back.Do($"lease{family}-get-all");
        Assert.True(JsonNode.DeepEquals(ours, theirs), $"{ours}\n{theirs}");
    }

    [Fact]
    public async Task Importing_and_rendering_say_when_an_encoding_is_a_guess()
    {
        await using var appliance = await TestAppliance.Create();
        var latin = System.Text.Encoding.Latin1;
        appliance.Site.Write("profiles/MT1/commands.txt", latin.GetBytes("nv set system location Z\u00fcrich\nnv config apply -y\n"));
        var leases = appliance.Site.Write(
            "old.csv", latin.GetBytes($"{Header}\n192.0.2.11,00:00:00:00:00:01,,1,4000000001,1,0,0,\u00e9,0,\n"));

        Outcome[] outcomes = [await appliance.Ztp("db", "import", leases), await appliance.Ztp("render", "MT1", "commands.txt")];

        Assert.All(outcomes, outcome => Assert.Matches("^0 ztp: warning: .*not UTF-8", $"{outcome.ExitCode} {outcome.Errors}"));
    }

    [Fact]
    public async Task An_import_while_serving_is_all_or_nothing_and_a_backup_made_then_restores_it()
    {
        await using var appliance = await TestAppliance.Create();
        var control = await appliance.ServeKeaFile($"`subnet4`: [{{{KeaSite.Subnet4}}}]");
        const string Good = "192.0.2.11,00:00:00:00:00:01,,4000000000,4000000001,1,0,0,a&#x2cb,0,";

        var refused = await appliance.Ztp(
            "db", "import", appliance.Site.Write("bad.csv", $"{Header}\n{Good}\n192.0.2.12,zz,,1,1,1,0,0,,0,\n"));
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("bad.csv:3: hwaddr is 'zz'", refused.Errors, StringComparison.Ordinal);
        await control.Fail("lease4-get-all", null, result: 3);

        (await appliance.Ztp("db", "import", appliance.Site.Write("good.csv", $"{Header}\n{Good}\n"))).Checked();
        await control.Do("reservation-add", "{`reservation`: {`subnet-id`: 1, `duid`: `0102`, `ip-address`: `192.0.2.5`}}");
        (await appliance.Ztp("db", "backup", appliance.Site["backup.db"])).Checked();
        Assert.Equal(1, (await appliance.Ztp("db", "backup", appliance.Site["backup.db"])).ExitCode);
        await control.Do("lease4-wipe");
        await appliance.Stop("KILL");

        // The steps of docs/moving-from-kea.md.
        (await Child.Run(
            "sh",
            "-ec",
            "cd \"$0\"; mkdir state/old; mv state/ztp.db* state/old/; install -m 600 backup.db state/ztp.db",
            appliance.Site.Path))
            .Checked();
        Assert.Equal($"{Header}\n{Good}\n", (await appliance.Ztp("db", "export")).Checked());
        await appliance.Serve();
        await control.Do("reservation-get", "{`subnet-id`: 1, `ip-address`: `192.0.2.5`}");
    }
}
