using System.Net;
using Microsoft.Playwright;

namespace ZtpAppliance.Appliance.Tests.Admin;

public sealed class DashboardTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task An_operator_signs_in_watches_a_switch_finish_adopts_one_and_replaces_one()
    {
        const string Inventory = "serial,hostname,rack\nMT1,leaf-01,A07\nMT2,leaf-02,A08\n";
        await using var appliance = await AdminRig.Serving(
            "", ("inventory.csv", Inventory),
            ("groups/spine/commands.txt", "nv set system message post-login Spine\nnv config apply -y\n"));
        await using var browser = await Browser.Open(appliance);
        await browser.SignIn("not-the-token");
        await browser.Shows("[role=alert]", "That is not the token.");
        await browser.SignIn(appliance.AdminToken);
        await browser.Has(".rack .cell[data-tone=expected]", 2);

        await appliance.Ask("MT1");
        await browser.Shows(".cell[data-tone=provisioning]", "leaf-01");
        await appliance.Provision("MT1");
        await browser.Shows(".cell[data-tone=provisioned]", "leaf-01");
        await browser.Shows(".heading", "1 of 2 switches provisioned");

        await appliance.Ask("MT7");
        await appliance.Ask("MT8");
        await browser.Click("#nav", "Inbox");
        await browser.Click("tr[data-key=MT7]", "Adopt");
        await browser.Page.GetByLabel("Hostname").FillAsync("leaf-01");
        await browser.Click("dialog footer", "Adopt");
        await browser.Shows("dialog [role=alert]", "That hostname is given to MT1");
        await browser.Page.GetByLabel("Hostname").FillAsync("spine-01");
        await browser.Click("dialog footer", "Adopt");
        await browser.Shows("#toasts", "MT7 is adopted into spine. It goes on when it next asks.");
        Assert.Contains("commands.txt", (await appliance.Ask("MT7")).Text, StringComparison.Ordinal);

        await browser.Click("tr[data-key=MT8]", "Replace a switch");
        await browser.Page.GetByLabel("The switch that is gone").FillAsync("leaf-01");
        await browser.Click("dialog footer", "Replace");
        await browser.Shows("#page", "No unknown switches");
        Assert.Equal(Inventory.Replace("MT1", "MT8", StringComparison.Ordinal),
            await File.ReadAllTextAsync(appliance.Site["profiles/inventory.csv"]));
        Assert.Equal(HttpStatusCode.OK, (await appliance.Ask("MT8")).Status);
        await browser.Go("switches/MT1");
        await browser.Shows(".heading", "Replaced by MT8");

        await browser.Click(".heading", "MT8");
        await browser.Click(".heading", "Hold");
        await browser.Shows(".timeline", "held by admin at 127.0.0.1");
        await browser.Click(".tabs", "Runs");
        await browser.Click("#page", "startup.yaml");
        await browser.Shows("dialog pre", "pre-login: Welcome");
        await browser.Page.Keyboard.PressAsync("Escape");

        await browser.Page.GetByLabel("Sign out").ClickAsync();
        await browser.Shows("form h1", "Sign in");
    }

    [Fact]
    public async Task A_hostname_that_holds_markup_is_shown_as_text()
    {
        // A profile's hostname is refused and quoted in the reason; a lease's is kept as it is given.
        await using var appliance = await AdminRig.Serving(
            $"{AdminRig.Lan}\nsource-check: off", ("inventory.csv", $"serial,hostname,rack\nMT1,{Markup},{Markup}\n"));
        await appliance.Api("/", "POST", $$$"""
            {"command": "lease4-add", "service": ["dhcp4"],
             "arguments": {"ip-address": "198.51.100.100", "hw-address": "02:00:00:00:00:01", "hostname": "{{{Markup}}}"}}
            """);
        await using var browser = await Browser.Open(appliance, (await appliance.Ztp("dashboard")).Checked().Trim());
        await browser.Shows(".rack h3", Markup);
        await appliance.Ask("MT1");

        foreach (var route in new[] { "switches", "switches/MT1", "switches/MT1?tab=plan", "problems", "leases" })
        {
            await browser.Go(route);
            await browser.Shows("#page", Markup);
            await browser.Has("#page img", 0);
        }
    }

    [Fact]
    public async Task Every_page_of_an_empty_site_says_what_to_do_and_fits_a_phone()
    {
        await using var appliance = await AdminRig.Serving("");
        await using var browser = await Browser.Open(appliance);
        await browser.Page.SetViewportSizeAsync(360, 740);
        await browser.SignIn(appliance.AdminToken);
        await browser.Shows("#page", "power the switch on");

        foreach (var (route, advice) in new[]
        {
            ("switches", "Add a row to"),
            ("inbox", "Rack a new switch"),
            ("leases", "the Unanswered tab says why"),
            ("leases?tab=pools", "Add dhcp4"),
            ("leases?tab=unanswered", "Check the VLAN"),
            ("images", "Copy an NVOS image"),
            ("problems", "whenever a file changes"),
            ("nodes", "To add a node"),
            ("switches/MT404", "No such switch"),
        })
        {
            await browser.Go(route);
            await browser.Shows("#page", advice);
            Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }

        await appliance.Stop();
        await browser.Shows("#notices", "does not answer");
    }

    [Fact]
    public async Task Among_ten_thousand_switches_a_reader_finds_one_by_keyboard_and_can_change_nothing()
    {
        var rows = Enumerable.Range(1, 10_000).Select(i => $"MT{i},leaf-{i},R{i / 20}\n");
        await using var appliance = await AdminRig.Serving(
            "admin: {read-only-token: true}", ("inventory.csv", $"serial,hostname,rack\n{string.Concat(rows)}"));
        await using var browser = await Browser.Open(appliance);
        await browser.SignIn((await File.ReadAllTextAsync(appliance.Site["state/read-only.token"])).Trim());
        await browser.Has(".cell", 10_000);

        await browser.Page.Keyboard.TypeAsync("gs");
        await browser.Shows("#page footer", "1–100 of 10,000");
        await browser.Page.Keyboard.TypeAsync("jj\n");
        await browser.Shows("h1", "leaf-2expected");
        await browser.Page.Keyboard.TypeAsync("/mt9876\n");

        await browser.Shows("h1", "leaf-9876");
        await browser.Has("#page button", 0);
        await Assertions.Expect(browser.Page.Locator(".tabs a")).ToHaveTextAsync(["Timeline", "Runs"]);
    }
}
