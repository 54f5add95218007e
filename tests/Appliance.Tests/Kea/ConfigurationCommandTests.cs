using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Kea;

public sealed class ConfigurationCommandTests : IAsyncLifetime
{
    private const string Keys = $$"""
        `client-classes`: [{`name`: `gold`}],
        `subnet4`: [
          {`subnet`: `10.1.0.0/24`},
          { {{KeaSite.Subnet4}}, `reservations`: [{`hw-address`: `00:00:00:00:00:09`, `ip-address`: `192.0.2.9`}]}]
        """;

    private TestAppliance _appliance = null!;
    private KeaControl _control = null!;

    public async Task InitializeAsync()
    {
        _appliance = await TestAppliance.Create();
        _control = await _appliance.ServeKeaFile(Keys);
    }

    public async Task DisposeAsync() => await _appliance.DisposeAsync();

    [Fact]
    public async Task Subnets_networks_and_classes_are_edited_whole_or_not_at_all_and_subnets_keep_their_ids()
    {
        await _control.Do("subnet4-del", "{`id`: 1}");
        await _control.Do("network4-add", "{`shared-networks`: [{`name`: `row-a`, `subnet4`: [{`subnet`: `10.3.0.0/24`}]}]}");
        await _control.Do("network4-subnet-add", "{`name`: `row-a`, `id`: 2}");
        await _control.Do(
            "subnet4-delta-add", "{`subnet4`: [{`id`: 2, `valid-lifetime`: 60, `pools`: [{`pool`: `192.0.2.32/28`}]}]}");
        await _control.Do("subnet4-delta-del", "{`subnet4`: [{`id`: 2, `pools`: [{`pool`: `192.0.2.10-192.0.2.20`}]}]}");
        await _control.Do("class-add", "{`client-classes`: [{`name`: `rich`, `test`: `member('gold')`}]}");
        var before = (await _control.Do("config-get")).ToJsonString();

        Assert.Contains("'gold'", await _control.Fail("class-del", "{`name`: `gold`}"), StringComparison.Ordinal);
        await _control.Fail("subnet4-add", "{`subnet4`: [{`id`: 2, `subnet`: `10.4.0.0/24`}]}");
        await _control.Fail("subnet4-update", "{`subnet4`: [{`id`: 2, `subnet`: `10.4.0.0/24`}]}");
        await _control.Fail("network4-subnet-add", "{`name`: `row-a`, `id`: 2}");
        await _control.Fail("subnet4-get", "{`id`: 1}", result: 3);
        await _control.Fail("class-get", "{`name`: `poor`}", result: 3);
        Assert.Equal(before, (await _control.Do("config-get")).ToJsonString());

        await _control.Do("network4-del", "{`name`: `row-a`}");
        await _control.Fail("network4-list", null, result: 3);
        AssertJson(
            "[{`id`: 3, `subnet`: `10.3.0.0/24`}, {`id`: 2, `subnet`: `192.0.2.0/24`}]",
            (await _control.Do("subnet4-list"))["subnets"]);
        AssertJson(
            "[{`subnet`: `192.0.2.0/24`, `pools`: [{`pool`: `192.0.2.32/28`}], `id`: 2, `valid-lifetime`: 60}]",
            (await _control.Do("subnet4-get", "{`subnet`: `192.0.2.0/24`}"))["subnet4"]);
        await _control.Do("reservation-get", "{`subnet-id`: 2, `ip-address`: `192.0.2.9`}");
    }

    [Fact]
    public async Task An_edit_outlives_a_change_to_other_settings_but_not_a_reload_unless_it_was_written()
    {
        const string Silver = "{`client-classes`: [{`name`: `silver`}]}";
        await _control.Do("class-add", Silver);
        _appliance.Configure("dhcp4: kea.conf\nboot: tftp");
        await _appliance.Server.WaitForText("were read again");
        await _control.Do("class-get", "{`name`: `silver`}");
        await _control.Do("config-reload");
        await _control.Fail("class-get", "{`name`: `silver`}", result: 3);

        var original = await File.ReadAllTextAsync(_appliance.Site["kea.conf"]);
        await _control.Do("class-add", Silver);
        await _control.Do("config-write");
        await _control.Do("config-reload");

        await _control.Do("class-get", "{`name`: `silver`}");
        Assert.Equal(original, await File.ReadAllTextAsync(_appliance.Site["kea.conf.bak"]));
        Assert.Contains("hunter2", await File.ReadAllTextAsync(_appliance.Site["kea.conf"]), StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", (await _control.Do("config-get")).ToJsonString(), StringComparison.Ordinal);

        _appliance.Site.Write("kea.conf", "{");
        Assert.Contains("kea.conf:1", await _control.Fail("config-reload", null), StringComparison.Ordinal);
        await _control.Do("class-get", "{`name`: `silver`}");
    }

    [Fact]
    public async Task A_command_writes_only_a_Kea_file_in_the_site_and_cannot_name_a_program()
    {
        using var outside = new Lab.TempFolder();
        Directory.CreateSymbolicLink(_appliance.Site["link"], outside.Path);

        foreach (var name in
            new[] { outside["a.conf"], $"../{Path.GetFileName(outside.Path)}/a.conf", "link/a.conf", "profiles/a.json", "ztp.yaml", "" })
        {
            await _control.Fail("config-write", $"{{`filename`: `{name}`}}");
        }

        Assert.Empty(Directory.GetFileSystemEntries(outside.Path));
        Assert.Contains(
            "cannot add the script",
            await _control.Fail(
                "config-set",
                $"{{`Dhcp4`: {{`hooks-libraries`: [{{`library`: `libdhcp_run_script.so`, `parameters`: {{`name`: `{outside["a"]}`}}}}]}}}}"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Reservations_added_by_command_are_checked_paged_and_survive_a_kill()
    {
        static string Host(int mac, int address) =>
            $"{{`reservation`: {{`subnet-id`: 2, `hw-address`: `00-00-00-00-00-0{mac}`, `ip-address`: `192.0.2.{address}`}}}}";
        await _control.Do("reservation-add", Host(1, 1));
        await _control.Do("reservation-add", Host(2, 2));
        await _control.Do("reservation-update", Host(1, 3));
        await _control.Fail("reservation-add", Host(1, 4));
        await _control.Fail("reservation-add", Host(4, 9));
        await _control.Fail("reservation-update", Host(9, 4));
        Assert.Contains(
            "kea.conf:",
            await _control.Fail("reservation-del", "{`subnet-id`: 2, `ip-address`: `192.0.2.9`}"),
            StringComparison.Ordinal);
        await _control.Do("reservation-del", "{`subnet-id`: 2, `identifier-type`: `hw-address`, `identifier`: `00:00:00:00:00:02`}");

        await _appliance.Stop("KILL");
        await _appliance.Serve();

        var first = await _control.Do("reservation-get-page", "{`subnet-id`: 2, `limit`: 1}");
        var second = await _control.Do("reservation-get-page", $"{{`subnet-id`: 2, `limit`: 5, `from`: {first["next"]!["from"]}}}");
        var host = Assert.Single(second["hosts"]!.AsArray())!;
        Assert.Equal(("00:00:00:00:00:01", "192.0.2.3"), ((string?)host["hw-address"], (string?)host["ip-address"]));
        await _control.Fail("reservation-get-by-hostname", "{`hostname`: `nobody`}", result: 3);
    }

    private static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(KeaControl.Json(expected)), actual), actual?.ToJsonString());
}
