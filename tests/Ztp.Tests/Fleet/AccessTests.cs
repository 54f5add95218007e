using System.Net;
using ZtpAppliance.Ztp.Fleet;
using static ZtpAppliance.Ztp.Tests.Fleet.FleetRig;

namespace ZtpAppliance.Ztp.Tests.Fleet;

public sealed class AccessTests : IDisposable
{
    private readonly FleetRig _rig = new() { Rules = new() { CheckSource = true } };

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(Serial, true, Startup)]
    [InlineData(null, true, Startup)]
    [InlineData("OTHER", true, "Forbidden")]
    [InlineData(null, false, "Forbidden")]
    public async Task A_switchs_files_go_only_to_an_address_that_is_leased_to_it(string? holder, bool isSwitch, string expected)
    {
        Assert.Equal("Forbidden", await _rig.Get("/startup.yaml"));
        _rig.Leases[Address] = new(Mac, holder, isSwitch);

        Assert.Equal(expected, await _rig.Get("/startup.yaml"));
        Assert.Equal(expected, await _rig.Get($"/{Serial.ToLowerInvariant()}/STARTUP.yaml", serial: null));
    }

    [Fact]
    public async Task Over_TFTP_and_with_an_unreadable_serial_the_lease_tells_who_is_calling()
    {
        _rig.Leases[Address] = new(Mac, Serial, IsSwitch: true);

        Assert.Equal(Startup, await _rig.Get(Request("startup.yaml", serial: null) with { Protocol = FileProtocol.Tftp }));
        Assert.Equal(Startup, await _rig.Get("/startup.yaml", "N.A"));
        Assert.Equal("NotFound", await _rig.Get("/startup.yaml", serial: null));
    }

    [Fact]
    public async Task A_switch_that_tells_no_product_has_that_on_its_timeline_where_there_are_product_layers()
    {
        _rig.Rules = new();
        _rig.Write("profiles/products/Q3400_RA/profile.yaml", "vars: {ports: 72}\n");

        Assert.StartsWith("{", await _rig.Get($"/{Serial}/ztp.json", serial: null), StringComparison.Ordinal);
        Assert.Contains(_rig.Timeline, line => line.StartsWith("it has told no product", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_first_fetch_ties_a_token_to_a_serial_and_lets_its_address_fetch_by_name()
    {
        _rig.Dhcp.Leased(Sighting(serial: null), IPAddress.Parse("2001:db8::100"));
        var path = _rig.Tokens.PathFor(Mac);
        Assert.Equal("NotFound", await _rig.Get(new BootTokens([1]).PathFor(Mac)));
        Assert.Equal("NotFound", await _rig.Get("/boot/%%%/ztp.json"));

        Assert.StartsWith("{", await _rig.Get(path), StringComparison.Ordinal);

        Assert.Equal("Forbidden", await _rig.Get(path, "OTHER"));
        Assert.Equal(Startup, await _rig.Get("/startup.yaml"));
        Assert.Equal(["2001:db8::100"], Assert.Single(_rig.View.All()).Record!.Addresses());
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/onie-installer")]
    [InlineData("/onie/installer.bin")]
    [InlineData("/profile.yaml")]
    [InlineData($"/{Serial}/profile.yaml")]
    [InlineData("/default/profile.yaml")]
    [InlineData("/state/ztp.db")]
    [InlineData("/images/../profiles/default/profile.yaml")]
    [InlineData("/images/..")]
    [InlineData($"/../{Serial}/startup.yaml")]
    [InlineData("/runs/00000000000000000000000000000000/startup.yaml")]
    public async Task A_path_that_is_no_file_of_a_plan_is_not_found(string path)
    {
        _rig.Leases[Address] = new(Mac, Serial, IsSwitch: true);

        Assert.Equal("NotFound", await _rig.Get(path));
        Assert.Equal("NotFound", await _rig.Get(path, serial: null));
    }

    [Fact]
    public async Task Allow_from_covers_images_and_runs_too()
    {
        _rig.Rules = new();
        await _rig.Get("/ztp.json");
        _rig.Rules = new() { AllowFrom = [IPNetwork.Parse("203.0.113.0/24")] };

        Assert.Equal("Forbidden", await _rig.Get($"/images/{ImageName}"));
        Assert.Equal("Forbidden", await _rig.GetOfRun("startup.yaml"));
    }

    [Fact]
    public async Task A_switch_that_is_first_heard_from_a_wrong_address_is_listed_once_with_its_profile()
    {
        Assert.Equal("Forbidden", await _rig.Get("/ztp.json"));

        var status = Assert.Single(_rig.View.All());
        Assert.Equal((Serial, Serial, Causes.WrongSource), (status.Record!.Serial, status.Profile?.Name, status.Verdict.Obstacle?.Cause));
    }

    [Fact]
    public async Task A_refused_stranger_cannot_change_the_state_of_a_run()
    {
        _rig.Leases[Address] = new(Mac, Serial, IsSwitch: true);
        await _rig.Get("/ztp.json");
        var run = _rig.Run.Token;

        Assert.Equal("Forbidden", await _rig.Get(Request("/ztp.json") with { Caller = IPAddress.Parse("198.51.100.66") }));
        Assert.Equal((SwitchState.Provisioning, run), (_rig.Verdict.State, _rig.Run.Token));
    }

    [Fact]
    public async Task A_flood_of_invented_serials_is_bounded_and_pushes_out_no_real_switch()
    {
        _rig.Rules = new();
        _rig.Dhcp.Leased(Sighting(), Address);
        await _rig.Get("/ztp.json", "WAITING");
        _rig.Pass(TimeSpan.FromSeconds(10));
        await _rig.Get("/ztp.json", "WAITING");

        for (var i = 0; i < 3 * Strangers.MaxSeen; i++)
        {
            _rig.Time.Advance(TimeSpan.FromMilliseconds(1));
            _rig.Dhcp.Offered(Sighting($"D{i}", $"duid:{i:x}"), Address);
            await _rig.Get("/ztp.json", $"H{i}");
        }

        Assert.InRange(_rig.Table.All.Count(), 2, Strangers.MaxSeen + Strangers.MaxAsking + Strangers.CheckEvery + 1);
        Assert.NotNull(_rig.Table.Find(Serial));
        Assert.NotNull(_rig.Table.Find("WAITING"));
    }

    [Fact]
    public async Task A_switch_that_DHCP_named_after_the_folder_with_its_MAC_may_tell_its_true_serial_but_not_anothers()
    {
        _rig.Write("profiles/leaf-09/profile.yaml", $"mac: {Mac}\n");
        _rig.Dhcp.Leased(Sighting("LEAF-09") with { Product = null }, IPAddress.Parse("2001:db8::100"));
        var path = _rig.Tokens.PathFor(Mac);
        Assert.Equal("Forbidden", await _rig.Get(path, Serial));

        Assert.StartsWith("{", await _rig.Get(path, "MT9"), StringComparison.Ordinal);

        Assert.Equal("Forbidden", await _rig.Get(path, "MT10"));
        Assert.Equal([Serial, "MT9"], _rig.View.All().Select(status => status.Id));
        Assert.Equal(["2001:db8::100"], _rig.Table.Find("MT9")!.Addresses());
    }

    [Fact]
    public async Task A_hold_on_a_profile_stops_a_switch_that_claims_it_by_its_MAC_address()
    {
        _rig.Write($"profiles/{Serial}/profile.yaml", $"mac: {Mac}");
        await _rig.Operator.Hold(Serial, "root");
        _rig.Leases[Address] = new(Mac, "OTHER1", IsSwitch: true);

        Assert.Equal("NotFound", await _rig.Get("/ztp.json", "OTHER1"));
        Assert.Contains($"ztp release {Serial}", _rig.View.Find("OTHER1")!.Verdict.Obstacle!.NextStep);

        await _rig.Operator.Release(Serial, "root");
        Assert.Contains("startup.yaml", await _rig.Get("/ztp.json", "OTHER1"));
    }

    [Fact]
    public async Task A_hold_on_a_switch_that_has_told_no_serial_lasts_when_it_tells_one()
    {
        _rig.Dhcp.Leased(Sighting(serial: null), IPAddress.Parse("2001:db8::100"));
        await _rig.Operator.Hold(Mac, "root");

        Assert.Equal("NotFound", await _rig.Get(_rig.Tokens.PathFor(Mac)));
        Assert.Equal(Causes.Held, _rig.Verdict.Obstacle!.Cause);
    }
}
