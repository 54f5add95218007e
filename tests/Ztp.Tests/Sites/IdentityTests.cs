using CsCheck;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class IdentityTests : IDisposable
{
    private static readonly MacAddress Mac = MacAddress.Parse("12:34:56:ab:cd:ef")!.Value;

    private readonly TestSite _site = new TestSite().With("default/startup.yaml", TestSite.Startup);

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("mt1234x56789", "MT1234X56789")]
    [InlineData(" A1NJ42C0019\0", "A1NJ42C0019")]
    [InlineData("N.A", null)]
    [InlineData("", null)]
    [InlineData("a..b", null)]
    [InlineData("a/b", null)]
    [InlineData("MT1\n", null)]
    [InlineData("-rf", null)]
    [InlineData("default", null)]
    public void A_serial_is_upper_cased_or_refused(string text, string? expected) => Assert.Equal(expected, SerialNumber.Parse(text));

    [Fact]
    public void Any_product_gets_a_safe_form_that_is_stable()
    {
        Assert.Equal("Q3400_RA", WireText.Safe("Q3400 RA"));
        Assert.Null(WireText.Safe("N.A"));
        Gen.String[Gen.Char["./\\ \n\0$`<é-aZ9"], 0, 100].Sample(text =>
        {
            var safe = WireText.Safe(text) ?? "x";
            Assert.Matches(@"\A[A-Za-z0-9_][A-Za-z0-9_.+-]{0,63}\z", safe);
            Assert.DoesNotContain("..", safe, StringComparison.Ordinal);
            Assert.Equal(safe, WireText.Safe(safe));
        });
    }

    [Theory]
    [InlineData("nvos-amd64-25.02.2579.bin", "25.02.2579")]
    [InlineData("nvos-25.02.2579", "25.02.2579")]
    [InlineData("nvos-amd64-25.02.2579-010.bin", "25.02.2579-010")]
    [InlineData("nvos.bin", null)]
    public void A_version_is_read_from_a_name(string name, string? version) => Assert.Equal(version, NvosVersion.In(name));

    [Fact]
    public void A_serial_beats_a_mac_which_beats_a_port()
    {
        var site = _site.With("MT1/profile.yaml", "hostname: a").With("MT2/profile.yaml", "mac: 1234.56AB.CDEF")
            .With("rack 7/profile.yaml", "match: {remote-id: oob-1, circuit-id: swp7}").Load();
        var port = RelayPort.From("OOB-1"u8, "swp7"u8);

        Assert.Equal("MT1", site.Find("mt1", Mac, port)?.Name);
        Assert.Equal("MT2", site.Find("MT9", Mac, port)?.Name);
        Assert.Equal(("rack 7", null), site.Find("MT9", null, port) is { } found ? (found.Name, found.Serial) : default);
        Assert.Null(site.Find("MT9", null, RelayPort.From("oob-1"u8, "swp8"u8)));
    }

    [Theory]
    [InlineData("0x0004000A")]
    [InlineData("00:04:00:0a")]
    public void A_binary_circuit_id_is_matched_as_hex(string written) => Assert.Equal(
        "spare", _site.With("spare/profile.yaml", $"match: {{circuit-id: {written}}}")
            .Load()
            .Find(null, null, RelayPort.From("x"u8, [0, 4, 0, 10]))?.Name);

    [Fact]
    public void Finding_a_profile_allocates_nothing()
    {
        var site = _site.With("spare/profile.yaml", "match: {circuit-id: swp7}").Load();
        var port = new RelayPort("oob", "swp7");
        site.Find("MT9", Mac, port);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var found = site.Find("MT9", Mac, port);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotNull(found);
    }

    [Fact]
    public void A_disputed_address_is_given_to_nobody_and_holds_only_its_claimants()
    {
        _site.With("inventory.csv", "serial,address\nMT1,198.51.100.11\nMT2,198.51.100.11\nMT3,198.51.100.12\n");
        var site = _site.Load();

        Assert.Equal([null, null, "198.51.100.12"], site.Profiles.Select(profile => profile.Address4?.ToString()));
        Assert.NotNull(site.OwnerOf(IpText.Address("198.51.100.11")!));
        Assert.Equal(
            "profiles/inventory.csv:3:2: address 198.51.100.11 is also given to MT1 (line 2).", _site.Plan("MT1")
                .Held(HoldKind.Conflict).Reason);
        _site.Plan("MT2").Held(HoldKind.Conflict);
        _site.Plan("MT3").Delivered();
    }

    [Fact]
    public void Two_profiles_that_each_name_a_port_of_one_switch_hold_it()
    {
        _site.With("MT1/profile.yaml", $"mac: {Mac}").With("MT2/profile.yaml", "mac: 12:34:56:ab:cd:f0");

        _site.Plan(TestSite.Facts(null) with { Macs = [Mac, new(Mac.Value + 1)] }).Held(HoldKind.Conflict);
        _site.Plan(TestSite.Facts(null) with { Macs = [Mac] }).Delivered();
    }

    [Theory]
    [InlineData("scp://admin:hunter2@host/a.bin", "scp://admin:***@host/a.bin")]
    [InlineData("sftp://admin:p@ss/w0rd@host/a.bin", "sftp://admin:***@host/a.bin")]
    [InlineData("https://ghp_token@host/a", "https://***@host/a")]
    [InlineData("https://host/a?sig=abc&exp=1", "https://host/a?sig=***&exp=***")]
    [InlineData("http://host:8080/a@b and http://[2001:db8::1]:80/x", "http://host:8080/a@b and http://[2001:db8::1]:80/x")]
    [InlineData("\"-u admin:hunter2 -k\"", "\"-u admin:*** -k\"")]
    [InlineData("-H 'Authorization: Bearer abc'", "-H 'Authorization: Bearer ***'")]
    public void Secrets_are_masked(string text, string expected) =>
        Assert.Equal(expected, Secrets.Mask(text));
}
