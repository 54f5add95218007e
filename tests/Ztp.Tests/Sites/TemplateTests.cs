using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class TemplateTests : IDisposable
{
    private static readonly Gen<string> Hostile = Gen.String[Gen.Char["ab1 \t\n\"'\\#:-,[]{}&*!|>%@`$;()=é/?"], 1, 12];

    private readonly TestSite _site = new TestSite().With("default/startup.yaml", TestSite.Startup).With("MT1/profile.yaml", """
        hostname: leaf-01
        address: [2001:db8::11, 198.51.100.11]
        vars: {net: 198.51.100.0/24, unit: 7, code: 007, on: true, off: false, unset: , ports: [1, 2], bgp: {asn: 65000}, mgmt-vlan: 5, mlag: No}
        """);

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData(
        "{{ serial }} {{ hostname }} {{ address }} {{ address6 }} {{ server }}",
        "MT1 leaf-01 198.51.100.11 2001:db8::11 http://198.51.100.1")]
    [InlineData("{{ code }} {{ unit | plus: 1 }} {{ bgp.asn }} {{ MGMT_VLAN }}", "007 8 65000 5")]
    [InlineData(
        "{% for p in ports %}{{ p }}{% unless forloop.last %},{% endunless %}{% endfor %} {% for i in (1..unit) limit: 3 %}{{ i }}{% endfor %}",
        "1,2 123")]
    [InlineData("{% if unset or off or bgp.peer %}a{% elsif unit > 5 and on %}b{% endif %}{{ nowhere | default: 'c' }}", "bc")]
    [InlineData("{% if mlag and on %}a{% elsif mlag == 'No' %}b{% endif %}{% unless mlag %}{{ mlag }}{% endunless %}", "bNo")]
    [InlineData("{% case unit %}{% when 7 %}a{% else %}b{% endcase %}{% if unit == '7' %}c{% endif %}", "ac")]
    [InlineData(
        "{{ net | ip_add: unit }} {{ net | prefix }} {{ net | netmask }} {{ 20 | netmask }}",
        "198.51.100.7/24 24 255.255.255.0 255.255.240.0")]
    [InlineData(
        "{{ address | ip_add: -1 }} {{ address6 | ip_add: 15 }} {{ '10.1.2.3/8' | network }} {{ net | ip_address }}",
        "198.51.100.10 2001:db8::20 10.0.0.0/8 198.51.100.0")]
    [InlineData("{% capture a %}{{ unit }} x{% endcapture %}{% if a == '7 x' %}{{ a }}{% endif %}", "7 x")]
    [InlineData("a\n{%- if on -%}\n b\n{%- endif %} {% raw %}{{ c }}{% endraw %}", "ab {{ c }}")]
    public void A_template_sees_the_switch_and_its_variables(string template, string expected) =>
        Assert.Equal(expected, _site.With("default/out.liquid", template).Plan().Text("out"));

    [Theory]
    [InlineData("a\n  {{ unti }}", "undefined-variable", "2:6", "Did you mean 'unit'?")]
    [InlineData("{% if unti %}{% endif %}", "undefined-variable", "1:7", "'unti' is not defined")]
    [InlineData("{{ unset }}", "undefined-variable", "1:4", "has no value")]
    [InlineData("{{ bgp.ans | upcase }}", "undefined-variable", "1:4", "'bgp.ans' has no value")]
    [InlineData("{% for a in nothing %}{% endfor %}", "undefined-variable", "1:13", "not defined")]
    [InlineData("{% for a in hostname %}{% endfor %}", "template-value", "1:4", "not a list")]
    [InlineData("{{ ports }}", "template-value", "1:1", "a list or a map")]
    [InlineData("{{ hostname | plus: 1 }}", "template-value", "1:15", "not a number")]
    [InlineData("{{ net | ip_add: 256 }}", "template-value", "1:10", "outside the network")]
    [InlineData("{{ address | prefix }}", "template-value", "1:14", "prefix length")]
    [InlineData("{{ unit | upcsae }}", "unknown-filter", "1:11", "Did you mean 'upcase'?")]
    [InlineData("\n{% if on %}", "template-syntax", "2:12", "endif")]
    [InlineData("{% include '../../state/admin.token' %}", "missing-include", "1:4", "under profiles/")]
    [InlineData("{% include '/etc/passwd' %}", "missing-include", "1:4", "under profiles/")]
    [InlineData("{% for a in (1..2000000000) %}{% endfor %}", "template-limit", "1:15", "range")]
    [InlineData("{% assign s = 'ab' %}{% for a in (1..40) %}{% assign s = s | append: s %}{% endfor %}", "template-limit", "1:62", "value")]
    [InlineData("{% assign r = (1..9999) %}{% for a in r %}{% for b in r %}{% endfor %}{% endfor %}", "template-limit", "", "steps")]
    public void A_fault_in_a_template_is_named_with_its_place(string template, string rule, string place, string words)
    {
        var plan = _site.With("state/admin.token", "secret").With("default/out.liquid", template).Plan();

        plan.Held(HoldKind.ProfileError);
        var problem = Assert.Single(plan.Problems);
        Assert.Equal((rule, $"profiles/default/out.liquid:{place}".TrimEnd(':')), (problem.Rule, problem.Place.ToString()));
        Assert.Contains(words, problem.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Includes_are_found_beside_the_file_or_from_profiles_and_are_not_served()
    {
        _site.With("shared/base.yaml.liquid", "{% assign kept = 'k' %}{{ hostname }}{% include 'inner', n: 1 %}")
            .With("shared/inner.liquid", "+{{ n }}")
            .With("default/part.liquid", "{{ n }}").With("top.liquid", "t")
            .With("MT1/out.liquid", "{% include 'Shared/base.yaml' %} {{ kept }} {% render '../default/part', n: 2 %} {% include 'top' %}");
        var plan = _site.Plan();

        Assert.Equal("leaf-01+1 k 2 t", plan.Text("out"));
        Assert.False(plan.Delivered().Files.ContainsKey("part"));
        Assert.Empty(_site.Check());
    }

    [Fact]
    public void A_file_that_includes_itself_is_stopped() => Assert.Equal(
        "template-limit", Assert.Single(_site.With("MT1/startup.yaml.liquid", "{% include 'startup.yaml' %}").Plan().Problems).Rule);

    [Fact]
    public void A_fault_in_the_output_is_traced_to_the_line_that_wrote_it()
    {
        _site.With("shared/tail.liquid", "{% if on %}\n# tail\n  nv config apply\n{% endif %}")
            .With("MT1/commands.txt.liquid", "{% for i in (1..9) %}\nnv set a {{ i }}\n{% endfor %}\n{% include 'shared/tail' %}");

        Assert.Equal("profiles/shared/tail.liquid:3:3", Assert.Single(_site.Plan().Problems).Place.ToString());
    }

    [Fact]
    public void A_value_that_cannot_be_escaped_is_refused_at_its_cell()
    {
        _site.With("inventory.csv", "serial,Rack Name\nMT1,\"A7\nnv action reboot system\"\n")
            .With("default/commands.txt.liquid", "nv set system location {{ rack_name }}\nnv config apply -y\n");

        var problem = Assert.Single(_site.Plan().Problems);
        Assert.Equal(("unsafe-value", "profiles/inventory.csv:2:2"), (problem.Rule, problem.Place.ToString()));
    }

    [Theory]
    [InlineData("a.yaml", "k: {{ v }}", "Rack 7, row B", "k: Rack 7, row B")]
    [InlineData("a.yaml", "k: {{ v }} # note", "a: #b", "k: \"a: #b\" # note")]
    [InlineData("a.yaml", "{{ v }}/64: {}", "2001:db8::", "2001:db8::/64: {}")]
    [InlineData("a.yaml", "k: {{ v | split: ',' | json }}", "a,b", "k: [\"a\",\"b\"]")]
    [InlineData("a.yaml", "k: [{{ v }}]", "a,b", null)]
    [InlineData("a.yaml", "k:\n  b:\u00A0{{ v }}", "a: b", null)]
    [InlineData("a.yaml", "k: |\n  {{ v }}\nz: 1", "a\nb: c", "k: |\n  a\n  b: c\nz: 1")]
    [InlineData("a.yaml", "{{ v | raw }}", "a: 1\nb: 2", "a: 1\nb: 2")]
    [InlineData("commands.txt", "nv config apply -y {{ v }}", "a b; reboot", "nv config apply -y 'a b; reboot'")]
    [InlineData("commands.txt", "nv config apply -y {{ v }}", "--flag", null)]
    [InlineData("commands.txt", "nv config apply -y \"{{ v }}\"", "$(id)", null)]
    [InlineData("a.sh", "#!/bin/sh\ncat <<E\n{{ v }}\nE", "$(id)", null)]
    [InlineData("a.sh", "#!/usr/bin/python3\nprint({{ v }})", "a b", null)]
    public void A_value_is_written_as_its_place_needs_or_refused(string file, string template, string value, string? expected) =>
        Assert.Equal(expected, Fill(file, template, value));

    [Theory]
    [InlineData("{{ v }}", "@")]
    [InlineData("x {{ v }}{{ v }} y", "x @@ y")]
    [InlineData("\"\\t{{ v }}\"", "\t@")]
    [InlineData("'it''s {{ v }}'", "it's @")]
    public void No_value_changes_the_structure_of_YAML(string scalar, string expected) => Hostile.Sample(
        value =>
        {
            var text = Fill("a.yaml", $"a: {scalar}\nb:\n  - {scalar}\n  - end\n", value)!;
            var whole = JsonSerializer.Serialize(expected.Replace("@", value, StringComparison.Ordinal));
            if (!decimal.TryParse(JsonSerializer.Deserialize<string>(whole), out _))
            {
                YamlReader.Read(text, "", [])!.ToJson().IsJson($$"""{"a": {{whole}}, "b": [{{whole}}, "end"]}""");
            }
        },
        iter: 60, threads: 1);

    [Fact]
    public void No_value_changes_the_structure_of_JSON() => Hostile.Sample(
        value => Assert.Equal(
            [$"\"{value}", value + " x"],
            JsonNode.Parse(Fill("a.json", """["\"{{ v }}", {{ v | append: ' x' }}]""", value)!)!.AsArray().Select(item => (string)item!)),
        iter: 60, threads: 1);

    [Fact]
    public void A_real_shell_reads_each_value_back_as_one_word() => Hostile.Where(value => !value.Contains('\n')).Sample(
        value =>
        {
            var script = Fill("a.sh", "#!/bin/sh\nx=$(true) # it's ${HOME}\nprintf '<%s>' {{ v }} 'a{{ v }}' \"${x}{{ v }}\"\n", value)!;
            using var shell = System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo("sh", ["-c", script])
            {
                RedirectStandardOutput = true,
                WorkingDirectory = _site.Folder.Path,
            })!;
            Assert.Equal($"<{value}><a{value}><{value}>", shell.StandardOutput.ReadToEnd());
        },
        iter: 60, threads: 1);

    private string? Fill(string file, string template, string value)
    {
        var plan = _site.With($"MT1/{file}.liquid", template)
            .With("MT1/profile.yaml", $"vars: {{v: {JsonSerializer.Serialize(value)}}}")
            .Plan();
        return plan.Problems is [{ Rule: "unsafe-value" }, ..] ? null : plan.Text(file);
    }
}
