using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Offline;

public sealed class SiteCommandTests : IAsyncLifetime
{
    // The SHA-256 checksum of "abc" (FIPS 180-2, appendix B.1).
    private const string Sum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    private const string Image = "nvos-amd64-25.02.2579.bin";

    private TestAppliance _appliance = null!;

    public async Task InitializeAsync()
    {
        _appliance = await TestAppliance.Create();
        _appliance.Site.Write("profiles/default/startup.yaml.liquid", "\uFEFF- set:\r\n    system:\r\n      hostname: {{ hostname }}\r\n");
        _appliance.Site.Write("profiles/inventory.csv", "serial,hostname,address\nMT1,leaf-01,198.51.100.11\nMT2,leaf-02,192.0.2.12\n");
    }

    public async Task DisposeAsync() => await _appliance.DisposeAsync();

    [Fact]
    public async Task Check_passes_on_warnings_and_lists_all_errors_of_settings_and_profiles_at_once()
    {
        _appliance.Site.Write("profiles/MT1/commands.txt", "sleep 1\n");
        Assert.Contains("profiles/MT1/commands.txt:1:1: warning: ", (await _appliance.Ztp("check")).Checked());

        _appliance.Configure("bot: http\ndhcp4: {interfaces-config: {interfaces: [lo]}, subnet4: [{subnet: 198.51.100.0/24}]}");
        _appliance.Site.Write("profiles/MT1/commands.txt", "nv set a b\n  nv config apply\n");
        var outcome = await _appliance.Ztp("check", "--json");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(
            [
                "ztp.yaml:2:1 unknown-key []",
                "profiles/MT1/commands.txt:2:3 interactive-command [\"MT1\"]",
                "profiles/inventory.csv:3:3 address-outside-subnets [\"MT2\"]",
            ],
            JsonNode.Parse(outcome.Output)!.AsArray()
                .Select(item => $"{item!["file"]}:{item["line"]}:{item["column"]} {item["rule"]} {item["switches"]!.ToJsonString()}"));
    }

    [Fact]
    public async Task Check_does_not_pass_a_folder_that_is_no_site()
    {
        var outcome = await _appliance.Host.Run([TestAppliance.Program, "check", "--site", _appliance.Site["nowhere"]]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("is not a site", outcome.Errors);
    }

    [Fact]
    public async Task Render_prints_the_bytes_that_the_server_sends_and_nothing_for_a_held_switch()
    {
        _appliance.Site.Write("profiles/MT2/commands.txt", "reboot\n");
        await _appliance.Serve();

        var served = await _appliance.Http.GetStringAsync("http://127.0.0.1/MT1/startup.yaml");
        Assert.Equal("- set:\n    system:\n      hostname: leaf-01\n", served);
        Assert.Equal(served, (await _appliance.Ztp("render", "mt1", "startup.yaml")).Checked());

        var held = await _appliance.Ztp("render", "MT2", "startup.yaml");
        Assert.Equal((1, ""), (held.ExitCode, held.Output));
        Assert.Contains("commands.txt:1:1", held.Errors);
        Assert.False((await _appliance.Http.GetAsync("http://127.0.0.1/MT2/ztp.json")).IsSuccessStatusCode);
    }

    [Fact]
    public async Task Explain_names_what_decided_and_what_it_hid_and_shows_no_secret()
    {
        _appliance.Site.Write("profiles/default/profile.yaml", "image: scp://admin:hunter2@files/old.bin\nvars: {snmp_community: hunter2}");
        _appliance.Site.Write("profiles/MT1/profile.yaml", $"\nimage: https://admin:hunter2@files/{Image}");

        var text = (await _appliance.Ztp("explain", "leaf-01")).Checked();
        var json = (await _appliance.Ztp("explain", "MT1", "--json", "--nvos-version", "nvos-25.02.2579")).Checked();

        Assert.Matches(
            @"image +https://admin:\*\*\*@files/\S+ +profiles/MT1/profile.yaml:2:8 +scp:\S+ \(profiles/default/profile.yaml:1:8\)",
            text);
        Assert.Contains("01-image", text);
        Assert.Equal("already-running", (string?)JsonNode.Parse(json)!["image"]!["kind"]);
        Assert.DoesNotContain("hunter2", text + json);
    }

    [Fact]
    public async Task An_image_is_added_from_a_file_or_a_URL_and_listed_with_its_users()
    {
        var source = _appliance.Site.Write($"downloads/{Image}", "abc");
        _appliance.Site.Write($"downloads/{Image}.sha256", $"{Sum}  {Image}\n");
        _appliance.Site.Write("profiles/MT1/profile.yaml", "image: 25.02.2579");
        (await _appliance.Ztp("images", "add", source)).Checked();
        await _appliance.Serve();

        var url = $"http://admin:hunter2@127.0.0.1/images/{Image}";
        await Lab.Eventually.True(async () => (await _appliance.Ztp("images", "add", url, "--name", "copy.bin")).ExitCode == 0, () => url);
        var missing = await _appliance.Ztp("images", "add", url + "x");

        Assert.Equal(1, missing.ExitCode);
        Assert.Matches(@"admin:\*\*\*@.*404", missing.Errors);
        Assert.Equal(
            ["copy.bin  3 unverified  []", $"{Image} 25.02.2579 3 verified {Sum} [\"MT1\"]"],
            (await _appliance.List("images")).Select(
                item =>
                    $"{item!["name"]} {item["version"]} {item["size"]} {item["state"]} {item["sha256"]} {item["users"]!.ToJsonString()}"));
    }
}
