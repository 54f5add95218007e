using System.Text;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class PlanTests : IDisposable
{
    private readonly TestSite _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void The_generated_document_has_every_section_in_order()
    {
        _site.With("images/nvos-amd64-25.02.2579.bin", "image")
            .With("default/profile.yaml", "image: 25.02.2579\nping: [198.51.100.1, '2001:db8::1', ntp.example.com]")
            .With("MT1/startup.yaml", TestSite.Startup).With("MT1/commands.txt", TestSite.Commands).With("MT1/script.sh", "#!/bin/sh\n");
        var plan = _site.Plan();

        plan.Sections().IsJson("""
            {
              "01-image": {"install": {"url": "http://198.51.100.1/run/abc/images/nvos-amd64-25.02.2579.bin"}},
              "02-startup-file": {"url": "http://198.51.100.1/run/abc/startup.yaml", "clear-config": true, "save-config": false},
              "03-commands-list": {"url": "http://198.51.100.1/run/abc/commands.txt", "clear-config": false, "save-config": true},
              "04-provisioning-script": {"url": "http://198.51.100.1/run/abc/script.sh"},
              "05-connectivity-check": {
                "ping-hosts": ["198.51.100.1", "ntp.example.com"], "ping6-hosts": ["2001:db8::1"], "ignore-result": true
              },
              "06-provisioning-script": {"url": "http://198.51.100.1/run/abc/ztp-report.sh", "ignore-result": true}
            }
            """);
        Assert.Equal(["startup.yaml", "commands.txt", "script.sh"], plan.Delivered().Fetches);
        Assert.True(plan.Delivered().HasReport);
    }

    [Fact]
    public void Section_parameters_merge_key_by_key_and_never_reach_the_report()
    {
        _site.With("default/profile.yaml", """
            image: https://mirror.example.com/nvos.bin
            sections:
              ztp: {restart-ztp-no-config: yes}
              image: {uninstall: true, skip-reboot: true}
              commands-list: {halt-on-failure: true, description: 7, url: {timeout: 30}}
              provisioning-script: {ignore-result: false, timeout: "60"}
            """)
            .With("MT1/profile.yaml", "sections: {commands-list: {save-config: no}}")
            .With("MT1/commands.txt", TestSite.Commands).With("MT1/script.sh", "#!/bin/sh\n");

        _site.Plan().Sections().IsJson("""
            {
              "restart-ztp-no-config": true,
              "01-image": {"install": {"url": "https://mirror.example.com/nvos.bin", "skip-reboot": true}, "uninstall": true},
              "03-commands-list": {
                "url": {"source": "http://198.51.100.1/run/abc/commands.txt", "timeout": 30},
                "clear-config": true, "save-config": false, "halt-on-failure": true, "description": "7"
              },
              "04-provisioning-script": {"url": "http://198.51.100.1/run/abc/script.sh", "ignore-result": false, "timeout": 60},
              "06-provisioning-script": {"url": "http://198.51.100.1/run/abc/ztp-report.sh", "ignore-result": true}
            }
            """);
    }

    [Fact]
    public void A_section_may_fetch_from_another_server()
    {
        _site.Options = new() { Report = false };
        _site.With("MT1/profile.yaml", "sections: {startup-file: {url: 'sftp://u:secret@host/a.yaml'}}");
        var plan = _site.Plan();

        plan.Sections().IsJson(
            """{"02-startup-file": {"url": "sftp://u:secret@host/a.yaml", "clear-config": true, "save-config": true}}""");
        Assert.Equal("sftp://u:***@host/a.yaml", Assert.Single(plan.Decisions).Value);
    }

    [Fact]
    public void Stronger_layers_win_and_the_plan_tells_what_they_hid()
    {
        _site.With("default/profile.yaml", "vars: {a: default, b: default, c: default, d: default, e: default, deep: {x: 1, y: 1}}")
            .With("default/startup.yaml", TestSite.Startup)
            .With("products/q3400_ra/profile.yaml", "vars: {b: product, c: product, d: product, e: product}")
            .With("groups/Leaf/profile.yml", "vars: {c: group, d: group, e: group, deep: {y: 2}}")
            .With("groups/Leaf/Startup.YML.liquid", TestSite.StartupSaying("{{a}} {{b}} {{c}} {{d}} {{e}} {{deep.x}} {{deep.y}}"))
            .With("inventory.csv", "serial,group,a,d,e\nMT1,leaf,,row,row\n")
            .With("mt1/profile.yaml", "vars: {e: own}");
        var plan = _site.Plan(TestSite.Facts() with { Product = "Q3400_RA" });

        Assert.Equal(TestSite.StartupSaying("default product group row own 1 2"), plan.Text("STARTUP.yml"));
        Assert.Equal("profiles/default/startup.yaml", Assert.Single(plan.Delivered().Files["startup.yaml"].Hidden).File);
        var decision = plan.Decisions.Single(decision => decision.Key == "vars.d");
        Assert.Equal(("row", "profiles/inventory.csv:2:4"), (decision.Value, decision.Place.ToString()));
        Assert.Equal(["group", "product", "default"], decision.Hidden.Select(hidden => hidden.Value));
        Assert.Equal("own", plan.Profile!.Vars["e"]);
    }

    [Theory]
    [InlineData("nvos-25.02.2579", ImageChoiceKind.AlreadyRunning)]
    [InlineData("nvos-25.02.2579-010", ImageChoiceKind.Local)]
    [InlineData("nvos-25.02.9999", ImageChoiceKind.Local)]
    [InlineData(null, ImageChoiceKind.Local)]
    public void The_image_is_left_out_only_for_the_very_same_version(string? running, ImageChoiceKind expected)
    {
        _site.With("images/nvos-amd64-25.02.2579.bin", "image").With("MT1/startup.yaml", TestSite.Startup)
            .With("MT1/profile.yaml", "image: NVOS-amd64-25.02.2579.bin");
        var plan = _site.Plan(TestSite.Facts() with { NvosVersion = running });

        Assert.Equal(expected, plan.Delivered().Image.Kind);
        Assert.Equal(expected == ImageChoiceKind.Local, plan.Sections().ContainsKey("01-image"));
    }

    [Fact]
    public void A_stronger_layer_can_take_back_an_image_and_a_ping()
    {
        _site.With("default/profile.yaml", "image: 25.02.2579\nping: 198.51.100.1")
            .With("MT1/profile.yaml", "image: none\nping: []").With("MT1/startup.yaml", TestSite.Startup);

        Assert.Equal(["02-startup-file", Delivery.ReportSection], _site.Plan().Delivered().Sections);
    }

    [Fact]
    public void An_unknown_switch_is_held_unless_the_site_provisions_such()
    {
        _site.With("default/startup.yaml", TestSite.Startup).With("MT2/notes.md", "to do");
        _site.Plan().Held(HoldKind.NoProfile);

        _site.Options = new() { ProvisionUnknown = true };
        _site.Plan().Delivered();
        _site.Plan("MT2").Held(HoldKind.NoProfile);
        _site.Plan("N.A").Held(HoldKind.NoProfile);

        _site.With("inventory.csv", "serial\n1.23E+11\n");
        _site.Plan().Held(HoldKind.ProfileError);
    }

    [Fact]
    public void A_ping_alone_is_served_only_where_the_switch_has_its_own()
    {
        _site.With("default/profile.yaml", "ping: 198.51.100.1").With("MT1/profile.yaml", "hostname: leaf-01");
        _site.Plan().Held(HoldKind.NothingToDo);

        _site.With("MT1/profile.yaml", "ping: 198.51.100.2");
        Assert.Contains("05-connectivity-check", _site.Plan().Delivered().Sections);
    }

    [Fact]
    public void A_plan_with_nothing_but_the_report_is_held()
    {
        _site.With("MT1/profile.yaml", "image: 25.02.2579").With("images/nvos-amd64-25.02.2579.bin", "image");

        _site.Plan().Delivered();
        _site.Plan(TestSite.Facts() with { NvosVersion = "nvos-25.02.2579" }).Held(HoldKind.NothingToDo);
    }

    [Fact]
    public void A_broken_layer_holds_only_the_switches_that_use_it()
    {
        _site.With("default/startup.yaml", TestSite.Startup).With("groups/bad/profile.yaml", "vars: [")
            .With("inventory.csv", "serial,group\nMT1,bad\nMT2,\n");

        Assert.StartsWith(
            "profiles/groups/bad/profile.yaml:", _site.Plan("MT1").Held(HoldKind.ProfileError).Reason, StringComparison.Ordinal);
        _site.Plan("MT2").Delivered();
    }

    [Fact]
    public void The_fingerprint_changes_exactly_when_the_delivery_does()
    {
        string Fingerprint() => _site.Plan().Delivered().Fingerprint;
        _site.With("default/startup.yaml", TestSite.Startup).With("MT1/profile.yaml", "image: a.bin").With("images/a.bin", "one");
        List<string> seen = [Fingerprint()];

        _site.With("MT1/profile.yaml", "image: a.bin # a comment\nvars: {unused: 1}")
            .With("MT1/startup.yaml", TestSite.Startup.ReplaceLineEndings("\r\n"));
        Assert.Equal(seen[0], Fingerprint());

        foreach (var (path, text) in ((string, string)[])[
            ("images/a.bin", "another"), ("MT1/motd", "hi"), ("MT1/startup.yaml", TestSite.StartupSaying("bye")),
            ("MT1/profile.yaml", "image: a.bin\nping: h")])
        {
            _site.With(path, text);
            seen.Add(Fingerprint());
        }

        Assert.Distinct(seen);
    }

    [Fact]
    public void The_digest_depends_on_content_alone()
    {
        using var other =
            new TestSite().With("MT1/startup.yaml", TestSite.Startup).With("images/a.bin", "x").With("MT1/.startup.yaml.swp", "x");
        _site.With("images/a.bin", "x").With("MT1/startup.yaml", TestSite.Startup);

        Assert.Equal(_site.Load().Digest, other.Load().Digest);
        Assert.NotEqual(_site.Load().Digest, other.With("inventory.csv", "serial\n").Load().Digest);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Text_saved_on_Windows_is_served_as_plain_UTF8_and_other_files_as_they_are(string encodingName)
    {
        const string Script = "#!/bin/sh\necho Zürich\n";
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] saved = [.. encoding.GetPreamble(), .. encoding.GetBytes(Script.ReplaceLineEndings("\r\n"))];
        byte[] binary = [0xFF, 0xFE, 0x0D, 0x0A, 0x00, 0x00, 0x01, 0x80, 0x0D];
        var plan = _site.With("MT1/script.sh", saved).With("MT1/motd", saved).With("MT1/blob", binary).With("MT1/a.der", "a\r\n").Plan();

        Assert.Equal((Script, Script, "a\r\n"), (plan.Text("script.sh"), plan.Text("motd"), plan.Text("a.der")));
        Assert.Equal(binary, plan.Delivered().Files["blob"].Content.ToArray());
    }

    [Fact]
    public void Settings_leftovers_and_nested_files_are_never_served()
    {
        foreach (var name in (string[])
            ["profile.yaml", ".secret", "startup.yaml~", "#startup.yaml#", "startup.yaml.bak", "parts/a.txt", "_part.liquid"])
        {
            _site.With($"MT1/{name}", "");
        }

        Assert.Equal(["startup.yaml"], _site.With("MT1/startup.yaml", TestSite.Startup).Plan().Delivered().Files.Keys);
    }

    [Fact]
    public void A_link_leads_outside_the_site_only_where_that_is_allowed()
    {
        _site.With("default/startup.yaml", TestSite.Startup)
            .With("MT1/profile.yaml", "")
            .With("MT2/profile.yaml", "")
            .With("images/a.bin", "x");
        File.CreateSymbolicLink(_site.PathOf("MT1/token"), _site.Folder.Write("state/admin.token", "secret"));
        File.CreateSymbolicLink(_site.PathOf("images/token.bin"), "../state/admin.token");
        File.CreateSymbolicLink(_site.PathOf("MT2/motd"), "../default/startup.yaml");

        Assert.False(_site.Plan().Draft!.Files.ContainsKey("token"));
        _site.Plan().Held(HoldKind.ProfileError);
        Assert.Null(_site.Load().FindImage("token.bin")!.Open());
        Assert.Equal(TestSite.Startup, _site.Plan("MT2").Text("motd"));

        _site.Options = new() { LinkTargets = ["state"] };
        Assert.Equal("secret", _site.Plan().Text("token"));
    }

    [Fact]
    public void Links_in_a_circle_are_an_error_and_not_a_hang()
    {
        _site.With("MT1/startup.yaml", TestSite.Startup);
        foreach (var name in "abcdefghijklmnop")
        {
            Directory.CreateSymbolicLink(_site.PathOf($"MT1/{name}"), ".");
        }

        Assert.Contains("A layer may hold", _site.Plan().Held(HoldKind.ProfileError).Reason, StringComparison.Ordinal);
    }
}
