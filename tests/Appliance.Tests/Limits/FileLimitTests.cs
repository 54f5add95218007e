using System.IO.Compression;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Limits;

/// <summary>Each file here is past one limit, most of them far enough to exhaust the program's cap if nothing stopped it.</summary>
public sealed class FileLimitTests : IDisposable
{
    private const string Profile = "profiles/MT1/profile.yaml";
    private const string Template = "profiles/MT1/commands.txt.liquid";
    private const string Inventory = "profiles/inventory.csv";
    private const string LongText = "{% assign s = 'xxxxxxxx' %}{% for i in (1..14) %}{% assign s = s | append: s %}{% endfor %}";
    private const string TableTooLarge = "more than 200000 rows, 1000 columns or 4000000 cells";

    private static readonly Dictionary<string, (Action<TempFolder> Write, string Refusal)> Cases = new()
    {
        ["size of ztp.yaml"] = (site => Sparse(site, "ztp.yaml"), "larger than 64 MiB"),
        ["size of a profile's file"] = (site => Sparse(site, Template), "larger than 16 MiB"),
        ["a file without end"] = (site => site.Write("ztp.yaml", "dhcp4: /dev/zero"), "larger than 64 MiB"),
        ["folder depth"] = (site => site.Write($"profiles/MT1/{Times("a/", 20)}b", ""), "in folders 8 deep"),
        ["YAML nesting"] = (site => site.Write("ztp.yaml", Times("[", 100_000)), "nested more than 64 deep"),
        ["nesting through aliases"] =
            (site => site.Write(Profile, Anchors(i => $"{Times("[", 50)}*a{i}{Times("]", 50)}")), "nested more than 64 deep"),
        ["aliased values"] = (site => site.Write(Profile, Anchors(i => $"[{Times($"*a{i},", 9)}]")), "Aliases expand to more than"),
        ["aliased text"] =
            (site => site.Write(Profile, $"a: &a {Times("x", 200_000)}\nb: [{Times("*a,", 20_000)}]"), "Aliases expand to more than"),
        ["repeated keys"] = (site => site.Write("ztp.yaml", Times("a: 1\n", 1_000_000)), "More than 100 keys are repeated"),
        ["values"] = (site => Kea(site, $"[{Times("0,", 16_000_000)}0]"), "more than 2000000 values"),
        ["JSON nesting"] = (site => Kea(site, Times("[", 100_000)), "nested more than 64 deep"),
        ["Kea include depth"] = (site => Kea(site, "<?include \"kea.json\"?>"), "more than 10 deep"),
        ["Kea include size"] =
            (site => Kea(site, Times("<?include \"part\"?>", 9000), part: "#" + Times("x", 8 << 20)), "add up to more than 64 MiB"),
        ["expression depth"] =
            (
                site => site.Write("ztp.yaml", $"dhcp4: {{client-classes: [{{name: a, test: '{Times("(", 100_000)}'}}]}}"),
                "nested more than 64 deep"),
        ["template nesting"] = (site => site.Write(Template, Times("{% if true %}", 20_000)), "depth of 100"),
        ["template include depth"] = (site => site.Write(Template, "{% include 'commands.txt' %}"), "may go 16 deep"),
        ["template steps"] = (site => site.Write(Template, Times("{% for i in (1..9) %}", 12) + Times("{% endfor %}", 12)), "200000 steps"),
        ["template output"] =
            (site => site.Write(Template, LongText + "{% for i in (1..9999) %}{{ s }}{% endfor %}"), "may write 4 Mi characters"),
        ["template work"] =
            (
                site => site.Write(Template, LongText + "{% for i in (1..99999) %}{% assign t = s | upcase %}{% endfor %}"),
                "may handle 64 Mi"),
        ["a list of long texts"] = (site => site.Write(Template,
            LongText + "{% assign l = s | split: ',' %}{% for i in (1..17) %}{% assign l = l | concat: l %}{% endfor %}{{ l | json }}"), "may handle 64 Mi"),
        ["the replace filter"] =
            (site => site.Write(Template, LongText + "{{ s | replace: 'xxxxxxxxxxxxxxxx', s }}"), "result would have more than"),
        ["the join filter"] = (site => site.Write(Template, LongText + "{{ (1..5000) | join: s }}"), "result would have more than"),
        ["inventory rows"] = (site => site.Write(Inventory, "serial" + Times("\na", 8_000_000)), TableTooLarge),
        ["inventory columns"] = (site => site.Write(Inventory, "serial" + Times(",a", 1_000_000)), TableTooLarge),
        ["inventory cells"] = (site => site.Write(Inventory, "serial" + Times(",a", 999) + Times("\na", 100_000)), TableTooLarge),
        ["a stray cell in a workbook"] = (site => Workbook(site, ["<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>"]), TableTooLarge),
        ["workbook expansion"] = (site => Workbook(site, Enumerable.Repeat(Times(" ", 1 << 20), 129)), "unpacks to more than 128 MiB"),
    };

    private readonly TempFolder _site = new();

    public static TheoryData<string> Limits => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Limits))]
    public async Task A_file_past_a_limit_gets_a_short_refusal_that_names_the_limit(string limit)
    {
        _site.Write(Profile, "hostname: leaf-01");
        Cases[limit].Write(_site);

        var outcome = await Child.Run(Capped.Ztp("check", "--site", _site.Path));

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Errors));
        Assert.Contains(Cases[limit].Refusal, outcome.Output);
        Assert.InRange(outcome.Output.Length, 0, 20_000);
    }

    [Fact]
    public async Task Empty_cells_out_to_the_last_column_of_a_spreadsheet_are_within_the_limits()
    {
        _site.Write(Inventory, $"serial,hostname{Times(",", 16_382)}\nMT1,leaf-01{Times(",", 16_382)}\n");
        _site.Write(Template, "echo {{ hostname }}\n");

        Assert.Equal("echo leaf-01\n", (await Child.Run(Capped.Ztp("render", "MT1", "commands.txt", "--site", _site.Path))).Checked());
    }

    public void Dispose() => _site.Dispose();

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    /// <summary>Variables of which each is made from an alias of the one before.</summary>
    private static string Anchors(Func<int, string> value) =>
        "vars:\n  a0: &a0 x\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"  a{i + 1}: &a{i + 1} {value(i)}\n"));

    private static void Sparse(TempFolder site, string path)
    {
        using var file = File.Create(site[path]);
        file.SetLength(4L << 30);
    }

    private static void Kea(TempFolder site, string text, string part = "")
    {
        site.Write("ztp.yaml", "dhcp4: kea.json");
        site.Write("kea.json", text);
        site.Write("part", part);
    }

    private static void Workbook(TempFolder site, IEnumerable<string> rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Relations = $"{Schemas}/officeDocument/2006/relationships";
        using var zip = ZipFile.Open(site["profiles/inventory.xlsx"], ZipArchiveMode.Create);
        Add(
            "xl/workbook.xml",
            $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='S' sheetId='1' r:id='r'/></sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='{Schemas}/package/2006/relationships'><Relationship Id='r' Type='{Relations}/worksheet' Target='s.xml'/></Relationships>");
        Add("xl/s.xml",
            [
                $"<worksheet {Main}><sheetData><row r='1'><c t='inlineStr'><is><t>serial</t></is></c></row>",
                .. rows,
                "</sheetData></worksheet>",
            ]);

        void Add(string name, params string[] parts)
        {
            using var entry = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
            Array.ForEach(parts, entry.Write);
        }
    }
}
