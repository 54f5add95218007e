using System.Net;
using System.Text;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Admin;

public sealed class OperatorTests
{
    private const string Document = "http://198.51.100.1/ztp.json";

    private static readonly (string, string) OneSwitch = ("MT1/profile.yaml", "hostname: leaf-01\n");

    [Fact]
    public async Task A_held_switch_gets_no_document_until_it_is_released_even_after_a_crash()
    {
        await using var appliance = await AdminRig.Serving("", OneSwitch);
        (await appliance.Ztp("hold", "leaf-01")).Checked();
        await appliance.Stop("KILL");
        await appliance.Serve();

        Assert.Equal(HttpStatusCode.NotFound, (await appliance.Ask("MT1")).Status);
        Assert.Equal(1, (await appliance.Ztp("forget", "MT1")).ExitCode);
        (await appliance.Ztp("release", "mt1")).Checked();
        Assert.Equal(HttpStatusCode.OK, (await appliance.Ask("MT1")).Status);
        Assert.Subset((await appliance.List("timeline", "MT1")).Column("text").ToHashSet(),
            new HashSet<string> { "held by root", "released by root" });

        (await appliance.Ztp("forget", "MT1")).Checked();
        Assert.Empty(await appliance.List("timeline", "MT1"));
    }

    [Fact]
    public async Task Watch_and_wait_follow_a_switch_through_a_restart_of_the_server()
    {
        await using var appliance = await AdminRig.Serving("", OneSwitch, ("MT2/profile.yaml", "hostname: leaf-02\n"));
        await appliance.Provision("MT2", result: null);
        var watch = appliance.Host.Start([TestAppliance.Program, "status", "--watch", "--site", appliance.Site.Path]);
        var wait = appliance.Host.Start(
            [TestAppliance.Program, "wait", "MT1", "MT2", "--until", "delivered", "--site", appliance.Site.Path]);
        await watch.WaitForText("MT1  expected");
        await wait.WaitForText("MT2: delivered.");

        await appliance.Stop();
        await appliance.Serve();
        await appliance.Provision("MT1");

        await watch.WaitForText("MT1  provisioned");
        await watch.Signal("TERM");
        Assert.Equal(0, (await watch.Finish()).ExitCode);
        Assert.Equal(0, (await wait.Finish()).ExitCode);
    }

    [Fact]
    public async Task Watch_on_a_terminal_draws_a_download_as_a_bar()
    {
        await using var appliance = await AdminRig.Serving("", ("MT1/profile.yaml", "image: 25.02.2579\n"));
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", new byte[64 * 1024 * 1024]);
        await Eventually.True(async () => (await appliance.Ask("MT1")).Status == HttpStatusCode.OK, () => appliance.Server.Printed);
        var image = TestSwitch.UrlsIn(new(200, Encoding.UTF8.GetBytes((await appliance.Ask("MT1")).Text)))["image"];
        appliance.Host.Start(["curl", "--silent", "--noproxy", "*", "--limit-rate", "200k", "--output", "/dev/null", image]);

        var screen = appliance.Host.Start(
            ["script", "-qfc",
                $"stty cols 160 rows 20; exec {TestAppliance.Program} status --watch --site {appliance.Site.Path}", "/dev/null"],
            new Dictionary<string, string> { ["TERM"] = "xterm", ["LANG"] = "C.UTF-8" });

        await screen.WaitForText(" left  nvos-amd64-25.02.2579.bin");
        Assert.Matches(@"[█░]{20} +\d+% ", screen.Printed);
    }

    [Fact]
    public async Task A_run_keeps_its_files_and_differences_show_a_later_edit()
    {
        await using var appliance = await AdminRig.Serving("", OneSwitch);
        await appliance.Provision("MT1");
        Assert.Equal("[]", (await appliance.Api("switches/MT1/differences")).Text);

        appliance.Site.Write(
            "profiles/default/startup.yaml", AdminRig.Startup.Replace("Welcome", "Keep out", StringComparison.Ordinal));

        await Eventually.True(async () =>
            (await appliance.Api("switches/MT1/differences")).Text.Contains("Keep out", StringComparison.Ordinal), () => "it");
        var diff = Assert.Single((await appliance.Api("switches/MT1/differences")).Json.Column("diff"));
        Assert.Contains("\n-        pre-login: Welcome\n+        pre-login: Keep out\n", diff, StringComparison.Ordinal);
        Assert.Equal(AdminRig.Startup, (await appliance.Api("switches/MT1/runs/1/files/startup.yaml")).Text);
    }

    [Fact]
    public async Task A_spare_takes_over_the_profile_and_the_address_with_its_next_request()
    {
        const string Settings = "# Top of rack A07\nhostname: leaf-01   # as on its label\naddress: 198.51.100.11\n";
        await using var appliance = await AdminRig.Serving(AdminRig.Lan, ("MT1/profile.yaml", Settings));
        var (old, spare) = (await TestSwitch.Rack(appliance, "MT1", ports: 2), await TestSwitch.Rack(appliance, "MT2"));
        Assert.Equal("198.51.100.11", (await old.Lease())["ip_address"]);
        await old.Lease("eth1");
        await old.Host.Ip("link set dev eth0 down");
        await old.Host.Ip("link set dev eth1 down");
        var fromPool = (await spare.Lease())["ip_address"];
        Assert.Equal(404, (await spare.Fetch(Document)).Status);

        var said = (await appliance.Ztp("replace", "leaf-01", "mt2")).Checked();

        Assert.Contains("Its next DHCP request gives it 198.51.100.11.", said, StringComparison.Ordinal);
        Assert.Equal(Settings, await File.ReadAllTextAsync(appliance.Site["profiles/MT2/profile.yaml"]));
        Assert.Equal([fromPool], (await appliance.List("leases")).Column("address"));
        Assert.Equal(200, (await spare.Fetch(Document)).Status);
        var lease = await spare.Lease();
        Assert.Equal(("198.51.100.11", "leaf-01"), (lease["ip_address"], lease["host_name"]));
        Assert.Equal(["198.51.100.11"], (await appliance.List("leases")).Column("address"));
        Assert.Matches(@"address +1 +0 +0 of 10 \(0%\)", (await appliance.Ztp("leases", "--pools")).Checked());
        Assert.Equal(["MT2"], (await appliance.List("status")).Column("serial"));
        Assert.Contains("replaced with MT2 by root", (await appliance.List("timeline", "MT1")).Column("text"));
    }

    [Fact]
    public async Task Replace_finishes_the_job_where_the_profile_has_moved_already()
    {
        await using var appliance = await AdminRig.Serving(AdminRig.Lan, ("MT1/profile.yaml", "address: 198.51.100.11\n"));
        await (await TestSwitch.Rack(appliance, "MT1")).Lease();
        await appliance.Stop();
        Directory.Move(appliance.Site["profiles/MT1"], appliance.Site["profiles/MT2"]);
        await appliance.Serve();

        (await appliance.Ztp("replace", "MT1", "MT2")).Checked();

        Assert.Empty(await appliance.List("leases"));
        Assert.Equal(["MT2"], (await appliance.List("status")).Column("serial"));
    }

    [Fact]
    public async Task A_packet_that_got_no_answer_is_listed_with_the_reason()
    {
        await using var appliance = await AdminRig.Serving($"answer: switches\n{AdminRig.Lan}");
        await (await TestSwitch.Rack(appliance, "PRINTER")).StartClient(inZtp: false);

        await Eventually.True(async () => (await appliance.Api("unanswered")).Text != "[]", () => "an unanswered packet");

        Assert.Matches(@"lan +0\.0\.0\.0 +[0-9a-f:]{17} +Discover +0x\w{8} +policy +it is not an NVOS switch",
            (await appliance.Ztp("leases", "--unanswered")).Checked());
        Assert.Matches("""ztp_dhcp_unanswered_total\{family="4",reason="policy"\} [1-9]""", (await appliance.Api("/metrics")).Text);
    }

    [Fact]
    public async Task Replace_with_the_spare_named_first_is_refused_and_changes_nothing()
    {
        await using var appliance = await AdminRig.Serving("", OneSwitch);
        Assert.Equal(HttpStatusCode.NotFound, (await appliance.Ask("MT2")).Status);

        var said = await appliance.Ztp("replace", "MT2", "MT1");

        Assert.Equal(1, said.ExitCode);
        Assert.Contains("ztp replace MT1 MT2", said.Errors, StringComparison.Ordinal);
        Assert.Equal(["expected", "waiting"], (await appliance.List("status")).Column("state"));
    }
}
