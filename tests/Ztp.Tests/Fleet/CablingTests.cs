using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Identity;
using static ZtpAppliance.Ztp.Tests.Fleet.FleetRig;

namespace ZtpAppliance.Ztp.Tests.Fleet;

/// <summary>A switch that is known only by where it is cabled.</summary>
public sealed class CablingTests : IDisposable
{
    private const string Spare = "SPARE1";
    private const string SecondMac = "02:00:00:00:00:02";

    private readonly FleetRig _rig = new();

    public CablingTests()
    {
        _rig.Write("profiles/slot-7/profile.yaml", "match: {circuit-id: swp7}\n");
        _rig.Write("profiles/slot-8/profile.yaml", "match: {circuit-id: swp8}\n");
    }

    private string? Profile => _rig.View.Find(Spare)!.Profile?.Name;

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(Mac, null, null)]
    [InlineData(SecondMac, "swp9", null)]
    [InlineData(SecondMac, "swp8", "slot-8")]
    public void One_that_was_moved_does_not_get_the_profile_of_the_place_that_it_left(string mac, string? circuit, string? profile)
    {
        Boot(Mac, "swp7");
        Assert.Equal("slot-7", Profile);

        _rig.Pass(TimeSpan.FromMinutes(5));
        Boot(mac, circuit);

        Assert.Equal(profile, Profile);
    }

    [Fact]
    public async Task It_keeps_its_place_through_renewals_and_its_other_ports_requests()
    {
        Boot(Mac, "swp7");
        Boot(SecondMac, null);
        await _rig.Get("/ztp.json", Spare);
        _rig.Pass(TimeSpan.FromMinutes(5));
        Boot(SecondMac, null);
        _rig.Pass(TimeSpan.FromDays(1));
        _rig.Dhcp.Leased(Seen(Mac, null), Address);
        _rig.Dhcp.Offered(Seen(SecondMac, null) with { InZtp = false }, Address);

        Assert.Equal("slot-7", Profile);
    }

    [Fact]
    public async Task One_whose_two_ports_match_two_profiles_is_held()
    {
        Boot(Mac, "swp7");
        Boot(SecondMac, "swp8");

        Assert.Equal("NotFound", await _rig.Get("/ztp.json", Spare));
        Assert.Equal("conflict", _rig.View.Find(Spare)!.Verdict.Obstacle!.Cause);
    }

    [Fact]
    public async Task A_flood_of_invented_serials_at_its_port_is_bounded_and_does_not_push_it_out()
    {
        Boot(Mac, "swp7");
        await _rig.Get("/ztp.json", Spare);

        for (var i = 0; i < 2 * Strangers.MaxSeen; i++)
        {
            _rig.Dhcp.Offered(Sighting($"D{i}", $"duid:{i:x}"), Address);
        }

        Assert.InRange(_rig.Table.All.Count(), 1, Strangers.MaxSeen + Strangers.MaxSheltered + Strangers.CheckEvery);
        Assert.Equal("slot-7", Profile);
    }

    private static Sighting Seen(string mac, string? circuit) => Sighting(Spare, mac) with { Relay = new RelayPort(null, circuit) };

    private void Boot(string mac, string? circuit)
    {
        _rig.Dhcp.Offered(Seen(mac, circuit), Address);
        _rig.Dhcp.Leased(Seen(mac, circuit), Address);
    }
}
