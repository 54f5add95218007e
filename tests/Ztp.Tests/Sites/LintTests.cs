using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Lint;
using static ZtpAppliance.Documents.Severity;

namespace ZtpAppliance.Ztp.Tests.Sites;

/// <summary>Each rule with a file that trips it and a like one that trips nothing.</summary>
public sealed class LintTests : IDisposable
{
    private const string Apply = "\nnv config apply -y";
    private const string Url = "\"url\": \"http://other/a\"";

    private readonly TestSite _site = new TestSite
    {
        Options = new()
        {
            Network = new()
            {
                Subnets = [IPNetwork.Parse("198.51.100.0/24")],
                Pools = [new(IPAddress.Parse("198.51.100.100"), IPAddress.Parse("198.51.100.200"))],
                Reservations = [new(IPAddress.Parse("198.51.100.30"), MacAddress.Parse("02:00:00:00:00:30"), new("ztp.yaml", 9))],
                BaseUrls = [TestSite.Server],
            },
        },
    }
        .With("default/startup.yaml", TestSite.Startup)
        .With("groups/leaf/profile.yaml", "")
        .With("images/nvos-amd64-25.02.5002.bin", "image")
        .With(
            "inventory.csv",
            "serial,hostname,address,mac,circuit-id,group\nMT1,,,,,leaf\nMT2,two,198.51.100.12,02:00:00:00:00:02,swp2,\n");

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("syntax", Error, "vars: [", "vars: {}")]
    [InlineData("unknown-key", Error, "hostnme: a", "hostname: a")]
    [InlineData("wrong-value", Error, "address: 198.51.100.011", "address: 198.51.100.11/24")]
    [InlineData("wrong-value", Error, "address: [198.51.100.5, 198.51.100.6]", "address: [198.51.100.5, '2001:db8::5']")]
    [InlineData("wrong-value", Error, "mac: 12:34:56", "mac: 12-34-56-AB-CD-EF")]
    [InlineData("wrong-value", Error, "ping: a b", "ping: [a, b]")]
    [InlineData("wrong-value", Error, "match: {}", "match: {circuit-id: 7}")]
    [InlineData("invalid-hostname", Error, "hostname: leaf_01", "hostname: leaf-01.example.com")]
    [InlineData("duplicate-hostname", Error, "hostname: TWO", "hostname: one")]
    [InlineData("duplicate-address", Error, "address: 198.51.100.12", "address: 198.51.100.13")]
    [InlineData("duplicate-mac", Error, "mac: 020000000002", "mac: 020000000001")]
    [InlineData("duplicate-match", Error, "match: {circuit-id: SWP2}", "match: {circuit-id: swp1}")]
    [InlineData("address-outside-subnets", Error, "address: 192.0.2.1", "address: 2001:db8::1")]
    [InlineData("unusable-address", Error, "address: 198.51.100.255", "address: 198.51.100.254")]
    [InlineData("unusable-address", Error, "address: 198.51.100.1", "address: 198.51.100.2")]
    [InlineData("reserved-address", Error, "address: 198.51.100.30\nmac: 020000000031", "address: 198.51.100.30\nmac: 020000000030")]
    [InlineData("reserved-variable", Error, "vars: {hostname: a}", "vars: {name: a}")]
    [InlineData("unknown-group", Error, "group: leef", "group: LEAF")]
    [InlineData("missing-image", Error, "image: 25.02.500", "image: 25.02.5002")]
    [InlineData("missing-image", Error, "image: http://198.51.100.1/images/a.bin", "image: http://198.51.100.1:81/images/a.bin")]
    [InlineData("invalid-url", Error, "image: htp://host/a.bin", "image: http://host/a.bin")]
    [InlineData("unknown-section", Warning, "sections: {startup: {}}", "sections: {startup-file: {}}")]
    [InlineData("unknown-parameter", Warning, "sections: {startup-file: {save: true}}", "sections: {startup-file: {save-config: true}}")]
    [InlineData("parameter-type", Error, "sections: {connectivity-check: {deadline: 5s}}", "sections: {connectivity-check: {deadline: 5}}")]
    [InlineData("two-sources", Error, "sections: {startup-file: {url: 'http://o/a'}}", "sections: {commands-list: {url: 'http://o/a'}}")]
    public void Settings(string rule, Severity severity, string bad, string good) => Trips(rule, severity, "MT1/profile.yaml", bad, good);

    [Theory]
    [InlineData("reboot-command", Error, "nv action reboot system force", "# nv action reboot system\nnv show system reboot")]
    [InlineData("reboot-command", Error, "nv show system; sudo /sbin/reboot", "nv set system message pre-login 'no; reboot'" + Apply)]
    [InlineData("interactive-command", Error, "nv set a b\nnv config apply # -y", "nv set a b\nnv config apply --assume-yes")]
    [InlineData("interactive-command", Error, "nv action abort system ztp", "nv action abort system ztp force")]
    [InlineData("never-applied", Error, "nv set a b" + Apply + "\nnv set c d", "nv set a b \\\n c" + Apply + "\nnv config save")]
    [InlineData("unknown-command", Error, "nv ste a b" + Apply, "nv set a b" + Apply)]
    [InlineData("unknown-command", Warning, "sleep 5", "nv show system")]
    [InlineData("typographic-character", Error, "nv set a \u201Cb\u201D" + Apply, "nv set a \"b \u2013 c\"" + Apply)]
    [InlineData("unclosed-quote", Error, "nv set a it's" + Apply, "nv set a \"it's\"" + Apply)]
    [InlineData("empty-commands", Error, "# later\n", "nv show system")]
    [InlineData("not-a-template", Error, "nv set a {{ rack }}" + Apply, "# {{ rack }}" + Apply)]
    [InlineData("not-text", Error, "{\\rtf1\\ansi nv set", "nv show system")]
    [InlineData("invalid-hostname", Error, "nv set system hostname a_b" + Apply, "nv set system hostname a-b" + Apply)]
    [InlineData(
        "static-address-leasable",
        Warning,
        "nv set interface eth0 ip address 198.51.100.150/24" + Apply,
        "nv set interface eth0 ip address 198.51.100.50/24" + Apply)]
    public void Commands(string rule, Severity severity, string bad, string good) => Trips(rule, severity, "MT1/commands.txt", bad, good);

    [Theory]
    [InlineData("startup-shape", "set: {system: {}}", "- set: {system: {}}")]
    [InlineData("startup-shape", "- set:\n  system: {}", "- set:\n    system: {}")]
    [InlineData("startup-shape", "- header: {model: x}", "- header: {model: x}\n- set: {system: {}}")]
    [InlineData("startup-shape", "", "- set: {system: {}}")]
    [InlineData("syntax", "- set:\n\tsystem: {}", "- set:\n    system: {}")]
    [InlineData("typographic-character", "- set:\n   \u00A0system: {}", "- set:\n    system: {}")]
    [InlineData("duplicate-key", "- set: {system: {}, system: {}}", "- set: {system: {}}\n- set: {system: {}}")]
    [InlineData("duplicate-hostname", "- set: {system: {hostname: two}}", "- set: {system: {hostname: one}}")]
    [InlineData(
        "invalid-address",
        "- set: {interface: {eth0: {ip: {address: {198.51.100.9: {}}}}}}",
        "- set: {interface: {eth0: {ip: {address: {dhcp: {}}}}}}")]
    [InlineData(
        "duplicate-address",
        "- set: {interface: {eth1: {ip: {address: {198.51.100.12/24: {}}}}}}",
        "- set: {interface: {eth1: {ip: {address: {198.51.100.9/24: {}}}}}}")]
    public void Startup(string rule, string bad, string good) => Trips(rule, Error, "MT1/startup.yaml", bad, good);

    [Theory]
    [InlineData("empty-document", Error, "", "'image': {'uninstall': true}")]
    [InlineData("unknown-section", Warning, "'01-02-image': {}", "'01-nmx-commands-list': {" + Url + "}")]
    [InlineData(
        "unknown-parameter",
        Warning,
        "'image': {'install': {" + Url + ", 'skip-reboot ': false}}",
        "'image': {'install': {" + Url + ", 'skip-reboot': false}}")]
    [InlineData("parameter-type", Error, "'image': {'uninstall': 'yes'}", "'image': {'uninstall': 'true'}")]
    [InlineData(
        "parameter-type",
        Error,
        "'connectivity-check': {'ping-hosts': ['::1']}",
        "'connectivity-check': {'ping6-hosts': ['::1', 'host']}")]
    [InlineData(
        "parameter-type", Error, "'startup-file': {'url': {}}", "'startup-file': {'url': {'source': 'scp://u:p@h/a', 'timeout': 5}}")]
    [InlineData("missing-parameter", Error, "'startup-file': {}", "'startup-file': {" + Url + "}")]
    [InlineData(
        "section-order",
        Warning,
        "'2-image': {'uninstall': true}, '10-startup-file': {" + Url + "}",
        "'02-image': {'uninstall': true}, '10-startup-file': {" + Url + "}")]
    [InlineData(
        "section-order",
        Warning,
        "'image': {'uninstall': true}, 'commands-list': {" + Url + "}",
        "'image': {'uninstall': true}, 'startup-file': {" + Url + "}")]
    [InlineData(
        "section-wipes",
        Warning,
        "'1-startup-file': {" + Url + "}, '2-commands-list': {" + Url + "}",
        "'1-startup-file': {" + Url + "}, '2-commands-list': {" + Url + ", 'clear-config': 'false'}")]
    [InlineData("trailing-comma", Warning, "'image': {'uninstall': true},", "'image': {'uninstall': true} // done\n")]
    [InlineData(
        "url-not-found",
        Error,
        "'startup-file': {'url': 'http://198.51.100.1/config.yaml'}",
        "'startup-file': {'url': 'http://198.51.100.1:80/mt1/startup.yaml'}")]
    [InlineData("url-not-found", Error,
        "'startup-file': {'dynamic-url': {'source': {'prefix': 'http://198.51.100.1/', 'identifier': 'serial-number', 'suffix': '.yaml'}}}",
        "'startup-file': {'dynamic-url': {'source': {'prefix': 'http://198.51.100.1/', 'identifier': 'serial-number', 'suffix': '/startup.yaml'}}}")]
    [InlineData(
        "missing-image",
        Error,
        "'image': {'install': {'url': 'http://198.51.100.1/images/nvos.bin'}}",
        "'image': {'install': {'url': 'http://198.51.100.1/images/nvos-amd64-25.02.5002.bin'}}")]
    public void Document(string rule, Severity severity, string bad, string good) =>
        Trips(rule, severity, "MT1/ztp.json", Wrap(bad), Wrap(good));

    [Theory]
    [InlineData("document-shape", Error, "MT1/ztp.json", "{\"image\": {}}", "{\"ztp\": {\"image\": {\"uninstall\": true}}}")]
    [InlineData("no-shebang", Error, "MT1/script.sh", "\n#!/bin/sh", "#!/bin/sh")]
    [InlineData("reboot-in-script", Warning, "MT1/script.sh", "#!/bin/sh\nif true; then reboot; fi", "#!/bin/sh\necho reboot")]
    [InlineData("shared-identity", Error, "groups/leaf/profile.yaml", "hostname: a", "ping: a")]
    [InlineData("nested-group", Error, "groups/leaf/profile.yaml", "group: leaf", "")]
    [InlineData(
        "shared-static-address",
        Warning,
        "groups/leaf/commands.txt",
        "nv set interface eth0 ip address 198.51.100.9/24" + Apply,
        "nv set interface ib0 ip address 198.51.100.9/24" + Apply)]
    [InlineData("hostname-differs", Warning, "MT2/startup.yaml", "- set: {system: {hostname: other}}", "- set: {system: {hostname: two}}")]
    [InlineData(
        "static-address-leasable",
        Error,
        "MT2/commands.txt",
        "nv set interface eth1 ip address 198.51.100.12/24" + Apply,
        "nv set interface eth0 ip address 198.51.100.12/24" + Apply)]
    public void Other_files(string rule, Severity severity, string path, string bad, string good) => Trips(rule, severity, path, bad, good);

    [Theory]
    [InlineData("near-miss-file", Error, "MT1/statup.yaml", "MT1/startup.yml")]
    [InlineData("near-miss-file", Error, "MT1/startup.yaml.txt", "MT1/notes.yaml.txt")]
    [InlineData("near-miss-file", Error, "MT1/startup (1).yaml", "MT1/status.txt")]
    [InlineData("near-miss-file", Error, "MT1/zpt.json", "MT1/ntp.json")]
    [InlineData("near-miss-file", Error, "MT1/command.txt", "MT1/start.sh")]
    [InlineData("near-miss-file", Warning, "default/startup.yaml.old", "default/startup.yaml.bak")]
    [InlineData("near-miss-folder", Error, "product/Q3400_RA/startup.yaml", "products/Q3400_RA/startup.yaml")]
    [InlineData("duplicate-file", Error, "default/startup.yml", "groups/leaf/startup.yml")]
    [InlineData("duplicate-folder", Error, "groups/LEAF/startup.yaml", "groups/spine/startup.yaml")]
    [InlineData("reserved-file", Error, "MT1/ztp-report.sh", "MT1/report.sh")]
    [InlineData("settings-template", Error, "MT1/profile.yaml.liquid", "MT1/startup.yaml.liquid")]
    [InlineData("loose-file", Warning, "MT1.yaml", "README.md")]
    [InlineData("not-a-profile", Warning, "MT3/leaf.yaml", "shared/leaf.yaml")]
    [InlineData("invalid-serial", Error, "MT3 copy/startup.yaml", "_drafts/startup.yaml")]
    [InlineData("stray-checksum", Warning, "images/a.bin.sha256", "images/a.bin")]
    [InlineData("image-folder", Warning, "images/old/a.bin", "images/.old/a.bin")]
    public void Names(string rule, Severity severity, string bad, string good)
    {
        Assert.Empty(_site.With(good, TestSite.Startup).Check());
        File.Delete(_site.PathOf(good));
        if (good.StartsWith("products", StringComparison.Ordinal))
        {
            Directory.Delete(_site.PathOf("products"), recursive: true);
        }

        AssertFinds(_site.With(bad, TestSite.Startup), rule, severity);
    }

    [Fact]
    public void An_inherited_document_that_hides_a_stronger_file_is_an_error()
    {
        _site.With("groups/leaf/ztp.json.liquid", Wrap("'startup-file': {'url': '{{ server }}/startup.yaml'}"))
            .With("MT1/startup.yaml", TestSite.Startup);
        Assert.Empty(_site.Check());
        Assert.Equal(["startup.yaml"], _site.Plan().Delivered().Fetches);

        AssertFinds(_site.With("MT1/commands.txt", TestSite.Commands), "hidden-by-document", Error);
    }

    [Fact]
    public void A_file_that_a_document_fetches_is_checked_by_its_section_whatever_its_name()
    {
        _site.With("MT1/ztp.json.liquid", Wrap("'commands-list': {'url': '{{ server }}/commands2.txt'}"));

        Trips("reboot-command", Error, "MT1/commands2.txt", "reboot", TestSite.Commands);
    }

    [Fact]
    public void A_script_is_doubted_on_a_release_that_may_not_run_it()
    {
        _site.With("MT1/script.sh", "#!/bin/sh").With("images/nvos-amd64-25.02.2002.bin", "image");

        Trips("script-release", Warning, "MT1/profile.yaml", "image: 25.02.2002", "image: 25.02.5002");
    }

    [Fact]
    public void A_version_that_fits_two_images_is_an_error()
    {
        _site.With("images/nvos-arm64-25.02.5002.bin", "image");

        Trips("ambiguous-image", Error, "MT1/profile.yaml", "image: 25.02.5002", "image: nvos-arm64-25.02.5002.bin");
    }

    [Fact]
    public void The_profiles_address_on_eth0_needs_a_mac_or_the_other_port_could_be_leased_it()
    {
        _site.With("MT1/commands.txt.liquid", "nv set interface eth0 ip address {{ address }}/24" + Apply);

        Trips(
            "static-address-leasable",
            Warning,
            "MT1/profile.yaml",
            "address: 198.51.100.11",
            "address: 198.51.100.11\nmac: 020000000001");
    }

    [Fact]
    public void A_startup_file_that_was_copied_with_its_address_is_noticed()
    {
        const string Startup = "- set: {interface: {eth0: {ip: {address: {198.51.100.9/24: {}}}}}}";
        _site.With("MT3/startup.yaml", Startup);

        Trips("configured-twice", Warning, "MT1/startup.yaml", Startup, Startup.Replace(".9/", ".8/", StringComparison.Ordinal));
    }

    [Fact]
    public void A_profile_that_gives_nothing_is_an_error()
    {
        File.Delete(_site.PathOf("default/startup.yaml"));

        AssertFinds(_site, "nothing-to-do", Error);
    }

    [Fact]
    public void A_product_folder_that_differs_in_punctuation_holds_that_product()
    {
        _site.With("products/Q3400-RA/profile.yaml", "");

        Assert.True(_site.Plan(TestSite.Facts() with { Product = "Q3400_RA" }).IsHeld);
        _site.Plan(TestSite.Facts() with { Product = "Q3200_RA" }).Delivered();
    }

    [Fact]
    public void A_switch_of_unstated_product_is_tried_as_each()
    {
        _site.With("products/A/profile.yaml", "vars: {ports: 8}")
            .With("products/B/out.liquid", "{{ typo }}")
            .With("MT1/a.liquid", "{{ ports }}");

        Assert.Equal(
            [("profiles/MT1/a.liquid", Warning), ("profiles/products/B/out.liquid", Error)],
            _site.Check().Select(problem => (problem.Place.File, problem.Severity)));
    }

    [Fact]
    public void A_group_is_checked_before_it_has_a_member_and_a_shared_fault_is_listed_once()
    {
        _site.With("groups/new/commands.txt", "reboot").With("default/out.liquid", "{{ rack }}");

        Assert.Equal(
            [("undefined-variable", "MT1 MT2"), ("reboot-command", "")],
            SiteCheck.Run(_site.Load()).Findings.Select(finding => (finding.Problem.Rule, string.Join(' ', finding.Switches))));
    }

    [Fact]
    public void A_document_with_a_missing_comma_as_in_the_manual_gets_an_exact_message()
    {
        _site.With("MT1/ztp.json", """
            { "ztp": {
                "01-image": { "install": { "url": "http://192.0.2.2/images/nvos.bin" }, "uninstall": true },
                "02-commands-list": { "url": "sftp://user:password@192.0.2.3/commands.txt", "clear-config": "true" },
                "03-startup-file": { "url": "scp://user:password@192.0.2.4/config.yaml", "clear-config": false },
                "04-connectivity-check": {
                  "ping-hosts": [ "192.0.2.5", "localhost" ]
                  "ping-count": 10,
                  "ignore-result": true
                }
            } }
            """);

        Assert.Equal(
            "profiles/MT1/ztp.json:7:7: Expected ',' or '}' but found '\"ping-count\"'. Put a comma after the value before it.",
            Assert.Single(_site.Check()).ToString());
        Assert.True(_site.Plan().IsHeld);
    }

    [Fact]
    public void A_document_with_a_trailing_comma_as_in_the_manual_is_served_as_strict_JSON()
    {
        const string Sections = """
            "01-image": { "uninstall": true },
            "02-commands-list": { "url": "sftp://user:password@192.0.2.3/commands.txt", "clear-config": "true" },
            "03-startup-file": { "url": "scp://user:password@192.0.2.4/config.yaml" },
            "04-connectivity-check": { "ping-hosts": [ "192.0.2.5", "localhost" ]
            """;
        _site.With("MT1/ztp.json", Wrap(Sections + ", }"));

        _site.Plan().Sections().IsJson("{" + Sections + "}}");
        Assert.Equal(["section-wipes", "trailing-comma"], _site.Check().Select(problem => problem.Rule));
    }

    private static string Wrap(string sections) => $"{{\"ztp\": {{{sections.Replace('\'', '"')}}} }}";

    private void Trips(string rule, Severity severity, string path, string bad, string good)
    {
        Assert.Empty(_site.With(path, good).Check());
        AssertFinds(_site.With(path, bad), rule, severity);
        Assert.Equal(severity == Error, _site.Plan(path.StartsWith("MT2", StringComparison.Ordinal) ? "MT2" : "MT1").IsHeld);
    }

    private static void AssertFinds(TestSite site, string rule, Severity severity) =>
        Assert.Equal([(rule, severity)], site.Check().Select(problem => (problem.Rule, problem.Severity)).Distinct());
}
