using System.Text;
using ZtpAppliance.Ztp.Editing;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class EditTests : IDisposable
{
    private readonly TestSite _site = new TestSite().With("default/startup.yaml", TestSite.Startup).With("groups/leaf/profile.yaml", "");

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData(
        "# top\r\nhostname: a # name\r\nmac: 12:34:56:ab:cd:ef\r\n\r\nping: b\r\n", "# top\r\nhostname: a # name\r\n\r\nping: b\r\n")]
    [InlineData("vars:\n  mac: kept\nmac: '123456abcdef' # from the label", "vars:\n  mac: kept\n# from the label")]
    [InlineData("\uFEFFmac: 123456abcdef\n", "\uFEFF")]
    [InlineData("{hostname: a, mac: 123456abcdef, ping: b}", "{hostname: a, ping: b}")]
    public void Replacing_moves_the_folder_and_takes_only_the_mac_out(string before, string after)
    {
        var result = SiteEdits.Replace(_site.With("mt1/profile.yaml", before).Load(), "MT1", "mt9");

        Assert.Null(result.Refusal);
        Assert.Equal(["profiles/mt1", "profiles/MT9"], result.Changed);
        Assert.Equal(Encoding.UTF8.GetBytes(after), File.ReadAllBytes(_site.PathOf("MT9/profile.yaml")));
        _site.Plan("MT1").Held(HoldKind.NoProfile);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Replacing_changes_two_cells_of_the_inventory_and_no_other_byte(string encodingName)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName) ?? Encoding.GetEncoding(encodingName);
        byte[] Inventory(string serial, string mac) => [.. encoding.GetPreamble(), .. encoding.GetBytes(
            $"sep=;\r\nZürich\r\nnote;S/N;MAC\r\n\"two\r\nlines\";MT10;\r\n# MT1\r\n\"MT1; new\"; \"{serial}\" ;{mac}\r\n")];

        var result = SiteEdits.Replace(_site.With("inventory.csv", Inventory("mt1", "1234.56ab.cdef")).Load(), "MT1", "MT9");

        Assert.Equal(["profiles/inventory.csv"], result.Changed);
        Assert.Equal(Inventory("MT9", ""), File.ReadAllBytes(_site.PathOf("inventory.csv")));
    }

    [Fact]
    public void An_interrupted_replacement_holds_both_switches_and_is_finished_by_running_it_again()
    {
        _site.With("inventory.csv", "serial,hostname\nMT1,leaf-01\n").With("MT1/startup.yaml", TestSite.StartupSaying("own"));
        var site = _site.Load();

        // A file in the folder's way stops the last step.
        _site.With("MT9", "");
        Assert.NotNull(SiteEdits.Replace(site, "MT1", "MT9").Refusal);
        File.Delete(_site.PathOf("MT9"));
        Assert.Equal("Run it again: ztp replace MT1 MT9", _site.Plan("MT9").Held(HoldKind.ProfileError).NextStep);
        _site.Plan("MT1").Held(HoldKind.ProfileError);

        Assert.Null(SiteEdits.Replace(_site.Load(), "MT1", "MT9").Refusal);
        Assert.Equal(("leaf-01", TestSite.StartupSaying("own")), (_site.Plan("MT9").Profile!.Hostname, _site.Plan("MT9").Text()));
        Assert.Empty(_site.Check());
    }

    [Fact]
    public void A_profile_that_goes_by_its_port_needs_no_edit()
    {
        var result = SiteEdits.Replace(_site.With("port-7/profile.yaml", "match: {circuit-id: swp7}").Load(), "port-7", "MT9");

        Assert.Equal((0, null), (result.Changed.Count, result.Refusal));
    }

    [Theory]
    [InlineData("MT1", "MT2", "already has")]
    [InlineData("MT1", "mt1", "itself")]
    [InlineData("MT1", "../x", "not a serial")]
    [InlineData("MT7", "MT9", "no profile")]
    [InlineData("MT2", "MT9", "workbook")]
    [InlineData("MT3", "MT9", "Mend this first")]
    public void A_replacement_that_cannot_be_done_changes_nothing(string old, string spare, string words)
    {
        var site = _site.With("MT1/profile.yaml", "mac: 123456abcdef")
            .With("MT2/profile.yaml", "mac: 123456abcd00")
            .With("MT3/profile.yaml", "a: [")
            .With("inventory.xlsx", InventoryTests.Workbook([["serial"], ["MT2"]])).Load();

        Assert.Contains(words, SiteEdits.Replace(site, old, spare).Refusal, StringComparison.Ordinal);
        Assert.Equal(site.Digest, _site.Load().Digest);
    }

    [Fact]
    public void Adopting_writes_a_profile_that_the_group_can_edit()
    {
        Assert.Equal(["profiles/MT1"], SiteEdits.Adopt(_site.Load(), "mt1", "leaf", "leaf-01", "2001:db8::").Changed);

        var profile = _site.Plan().Profile!;
        Assert.Equal(("leaf", "leaf-01", "2001:db8::"), (profile.Group, profile.Hostname, profile.Address6?.ToString()));
        Assert.All(
            ["MT1", "MT1/profile.yaml"],
            path => Assert.True(File.GetUnixFileMode(_site.PathOf(path)).HasFlag(UnixFileMode.GroupWrite)));
    }

    [Theory]
    [InlineData("MT2", "leaf", null, "already has")]
    [InlineData("MT1", "leef", null, "Did you mean 'leaf'?")]
    [InlineData("MT1", "leaf", "a\nimage: x", "not a valid hostname")]
    [InlineData("MT1", null, "TWO", "given to MT2")]
    public void An_adoption_that_would_be_held_is_refused(string serial, string? group, string? hostname, string words)
    {
        var site = _site.With("MT2/profile.yaml", "hostname: two").Load();

        Assert.Contains(words, SiteEdits.Adopt(site, serial, group, hostname, null).Refusal, StringComparison.Ordinal);
        Assert.Equal(site.Digest, _site.Load().Digest);
    }
}
