using System.IO.Compression;
using System.Text;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class InventoryTests : IDisposable
{
    private const string Expected = "MT1 leaf-01 12:34:56:ab:cd:ef Zürich, A7|MT2 leaf-02  B1";

    private readonly TestSite _site = new TestSite().With("default/startup.yaml", TestSite.Startup);

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("utf-8", "serial,hostname,mac,rack\nMT1,leaf-01,12:34:56:ab:cd:ef,\"Zürich, A7\"\nMT2,leaf-02,,B1\nTotal,2")]
    [InlineData(
        "utf-8",
        "\uFEFFSerial Number;Host Name;MAC Address;Rack\r\nmt1;leaf-01;12-34-56-AB-CD-EF;Zürich, A7\r\n;;;\r\nMT2;leaf-02;;B1\r\n")]
    [InlineData("utf-16", "\uFEFFS/N\thostname\tMAC\track\r\nMT1\tleaf-01\t1234.56ab.cdef\tZürich, A7\r\nMT2\tleaf-02\t\tB1\r\n")]
    [InlineData("windows-1252", "sep=;\rserial;hostname;mac;rack\rMT1;leaf-01;123456abcdef;Zürich, A7\rMT2;leaf-02;;B1\r")]
    [InlineData(
        "utf-8",
        "Serial\nHall 2, exported today\n\n,rack , serial,hostname,mac,\n0, \"Zürich, A7\" ,\u00A0MT1\u200B, leaf-01,=\"123456abcdef\",\n\n# spare\n1,B1,'MT2,leaf-02\n")]
    public void A_spreadsheet_reads_the_same_however_it_was_saved(string encoding, string text)
    {
        _site.With(
            "Inventory.CSV",
            (CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding)).GetBytes(text));

        string[] warnings = encoding == "windows-1252" ? ["guessed-encoding"] : [];
        Assert.Equal(warnings, _site.Check().Select(problem => problem.Rule));
        Assert.Equal(Expected, Describe());
    }

    [Theory]
    [InlineData(1251, "Москва")]
    [InlineData(936, "机柜")]
    public void Another_code_page_is_not_misread_in_silence(int codePage, string rack)
    {
        _site.With("inventory.csv", CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"serial,rack\nMT1,{rack}"));

        Assert.Equal(("guessed-encoding", 2), Assert.Single(_site.Check()) is var problem ? (problem.Rule, problem.Place.Line) : default);
    }

    [Fact]
    public void A_workbook_reads_like_a_CSV_file()
    {
        _site.With("inventory.xlsx", Workbook(
            [["Notes"]],
            [
                ["Hall 2"],
                [],
                ["Serial Number", "Hostname", "MAC", "Rack"],
                ["MT1", "leaf-01", "123456ABCDEF", "Zürich, A7"],
                ["MT2 ", "leaf-02", "", "B1"],
            ]));

        Assert.Equal(Expected, Describe());
        Assert.Equal("profiles/inventory.xlsx:4", _site.Load().Profiles[0].Place.ToString());
    }

    [Fact]
    public void A_number_in_a_workbook_is_a_serial_only_while_all_its_digits_are_there()
    {
        _site.With("inventory.xlsx", Workbook([["serial"], [123456789012d], [12345678901234567d]]));

        Assert.Equal("123456789012", Assert.Single(_site.Load().Profiles).Serial);
        Assert.Equal(("mangled-cell", 3), Assert.Single(_site.Check()) is var problem ? (problem.Rule, problem.Place.Line) : default);
    }

    [Fact]
    public void A_workbook_that_is_damaged_or_has_two_tables_is_refused()
    {
        var workbook = Workbook([["serial"], ["MT1"]], [["serial"], ["MT2"]]);

        Assert.Equal("ambiguous-sheet", Assert.Single(_site.With("inventory.xlsx", workbook).Check()).Rule);
        Assert.Equal("syntax", Assert.Single(_site.With("inventory.xlsx", workbook[..200]).Check()).Rule);
    }

    [Theory]
    [InlineData("serial,rack\n1.23E+11,A", "mangled-cell", "2:1")]
    [InlineData("serial;mac\nMT1;1,23457E+11", "mangled-cell", "2:2")]
    [InlineData("serial,rack\nMT1,#REF!", "mangled-cell", "2:2")]
    [InlineData("serial,rack\nMT 1,A", "invalid-serial", "2:1")]
    [InlineData("serial,rack\nMT1,A,7", "extra-cell", "2:3")]
    [InlineData("serial,rack\nMT1,\"A\nMT2,B\n", "syntax", "2:2")]
    [InlineData("serial,rack\nMT1,\"A\nMT2,\"B\"\n", "syntax", "2:2")]
    [InlineData("serial,note,mac\nMT1,\"two\nlines\",\nMT2,19\" rack,12:34", "wrong-value", "4:3")]
    [InlineData("serial,S/N\nMT1,MT2", "duplicate-column", "1:2")]
    [InlineData("serial,gruop\nMT1,leaf", "near-miss-column", "1:2")]
    [InlineData("serial\nMT1\nmt1", "duplicate-serial", "3")]
    [InlineData("serial,rack\n,A", "row-without-serial", "2")]
    [InlineData("name,rack\nMT1,A", "no-serial-column", "1")]
    [InlineData("", "no-serial-column", "1")]
    public void What_is_ambiguous_or_mangled_is_named_with_its_cell(string text, string rule, string place)
    {
        var problem = Assert.Single(_site.With("inventory.csv", text).Check());

        Assert.Equal((rule, $"profiles/inventory.csv:{place}"), (problem.Rule, problem.Place.ToString()));
    }

    [Fact]
    public void A_bad_row_holds_its_switch_and_an_unreadable_file_holds_all()
    {
        _site.With("MT3/profile.yaml", "").With("inventory.csv", "serial,address\nMT1,198.51.100\nMT2,198.51.100.2\n");
        _site.Plan("MT1").Held(HoldKind.ProfileError);
        _site.Plan("MT2").Delivered();
        _site.Plan("MT3").Delivered();

        _site.With("inventory.csv", "MT3,leaf\n").Plan("MT3").Held(HoldKind.ProfileError);
    }

    [Fact]
    public void Columns_set_every_setting_and_a_blank_cell_can_be_tested()
    {
        _site.With("groups/leaf/out.liquid", "{{ product }} {{ ip_address }} {% if mlag %}{{ mlag }}{% else %}-{% endif %}").With("inventory.csv", """
            serial,group,product,IP Address,IPv6 Address,ping,Remote ID,circuit-id,image,mlag
            MT1,leaf,Q3400_RA,198.51.100.11,2001:db8::11,"a, b",,,http://other/a.bin,
            ,leaf,Q3400_RA,198.51.100.12,,,oob-1,swp7,,TRUE
            """);
        var plan = _site.Plan();

        Assert.Equal("Q3400_RA 198.51.100.11 -", plan.Text("out"));
        Assert.Equal(("198.51.100.11", "2001:db8::11"), (plan.Profile!.Address4?.ToString(), plan.Profile.Address6?.ToString()));
        plan.Sections()["05-connectivity-check"]!["ping-hosts"].IsJson("""["a", "b"]""");
        Assert.Equal(ImageChoiceKind.Url, plan.Delivered().Image.Kind);
        Assert.Equal("Q3400_RA 198.51.100.12 true", _site.Plan(TestSite.Facts("MT9") with { Port = new("oob-1", "swp7") }).Text("out"));
    }

    /// <summary>The least that makes an .xlsx file, with a sheet for each table.</summary>
    internal static byte[] Workbook(params object[][][] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(object value) =>
            value is string text ? $"<c t='inlineStr'><is><t>{text}</t></is></c>" : $"<c><v>{value}</v></c>";

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = new StreamWriter(zip.CreateEntry(name).Open());
                entry.Write(xml);
            }

            string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(n =>
                    $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>") + "</Relationships>");
            foreach (var (n, rows) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{n + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>"
                    + string.Concat(
                        rows.Select((row, i) => $"<row r='{i + 1}'>{string.Concat(row.Select(Cell))}</row>")) + "</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private string Describe() =>
        string.Join(
            '|', _site.Load().Profiles.Select(profile => $"{profile.Serial} {profile.Hostname} {profile.Mac} {profile.Vars["rack"]}"));
}
