using System.Net;
using ZtpAppliance.Ztp.Fleet;
using static ZtpAppliance.Ztp.Tests.Fleet.FleetRig;

namespace ZtpAppliance.Ztp.Tests.Fleet;

public sealed class StateTests : IDisposable
{
    private const string SyslogStart = "Dec 20 00:43:01.123456 nvos INFO sonic-ztp[812]: ";

    private readonly FleetRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_first_boot_is_one_timeline_and_is_provisioned_only_on_the_switchs_word()
    {
        Assert.Equal(SwitchState.Expected, _rig.Verdict.State);
        _rig.Dhcp.Offered(Sighting(), Address);
        _rig.Dhcp.Leased(Sighting(), Address);
        await _rig.Get("/ztp.json");
        await _rig.GetOfRun($"images/{ImageName}");
        await _rig.Get(Request($"/runs/{_rig.Run.Token}/startup.yaml", version: "nvos-25.02.2579"));
        _rig.Pass(TimeSpan.FromDays(1));
        Assert.Equal(SwitchState.Delivered, _rig.Verdict.State);

        Assert.True(await _rig.Reports.Report(_rig.Run.Token, "success", "  02-startup-file  success  no  09s  success\n"));

        Assert.Equal(
            [
                $"offered 198.51.100.100 to {Mac} on eth1 through relay port oob-1 swp7",
                $"leased 198.51.100.100 to {Mac} on eth1 through relay port oob-1 swp7",
                "leased",
                $"run 1 started on nvos-25.02.1000: {ImageName}, ztp.json, startup.yaml",
                "provisioning",
                "fetched ztp.json by HTTP",
                $"fetched {ImageName} by HTTP",
                "runs nvos-25.02.2579, after nvos-25.02.1000",
                "fetched startup.yaml by HTTP",
                "delivered",
                "02-startup-file: success",
                "ZTP succeeded, says its report",
                "provisioned",
            ],
            _rig.Timeline);
        Assert.Equal(
            [SwitchState.Leased, SwitchState.Provisioning, SwitchState.Delivered, SwitchState.Provisioned],
            _rig.Announced.Select(change => change.To.State));
    }

    [Fact]
    public async Task Repeats_collapse()
    {
        await _rig.Operator.Hold(Serial, "root");
        for (var i = 0; i < 50; i++)
        {
            _rig.Dhcp.Leased(Sighting(), Address);
            await _rig.Get("/ztp.json");
        }

        Assert.Equal(4, _rig.Timeline.Count());
        Assert.Equal("no document: An operator holds it. x50", _rig.Timeline.Last());
    }

    [Theory]
    [InlineData("198.51.100.100", "firewalls")]
    [InlineData("2001:db8::100", "router-advertisements")]
    public void A_switch_that_leases_and_never_fetches_is_stalled_with_the_likely_cause(string address, string advice)
    {
        _rig.Dhcp.Leased(Sighting(), IPAddress.Parse(address));
        _rig.Pass(Verdict.FetchWithin + TimeSpan.FromSeconds(1));

        Assert.Equal((SwitchState.Stalled, Causes.NeverFetched), (_rig.Verdict.State, _rig.Verdict.Obstacle!.Cause));
        Assert.Contains(advice, _rig.Verdict.Obstacle.NextStep, StringComparison.Ordinal);
        Assert.StartsWith("stalled: ", _rig.Timeline.Last(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_long_download_is_not_silence_but_a_broken_one_is()
    {
        await _rig.Get("/ztp.json");
        using (var image = (Download)await _rig.Open(Request($"/runs/{_rig.Run.Token}/images/{ImageName}")))
        {
            image.Sent = 3;
            _rig.Pass(TimeSpan.FromHours(1));
            Assert.Equal(SwitchState.Provisioning, _rig.Verdict.State);
            Assert.Equal((Serial, 3), (Assert.Single(_rig.Downloads.InProgress()).Switch, _rig.Downloads.InProgress()[0].Sent));
        }

        _rig.Pass(TimeSpan.FromMinutes(11));
        Assert.Equal((SwitchState.Stalled, Causes.Silent), (_rig.Verdict.State, _rig.Verdict.Obstacle!.Cause));
        Assert.Contains($"fetched only 3 of 8 bytes of {ImageName} by HTTP", _rig.Timeline);
    }

    [Fact]
    public void Trouble_with_DHCP_is_the_reason_for_waiting_until_a_lease_is_taken()
    {
        _rig.Dhcp.GotNoAddress(Sighting(), "the pools are full");
        Assert.Equal("It got no address: the pools are full.", _rig.Verdict.Obstacle!.Reason);

        _rig.Dhcp.Offered(Sighting(), Address);
        _rig.Dhcp.ChoseAnotherServer(Sighting(), "198.51.100.9");
        _rig.Dhcp.Offered(Sighting(), Address);
        Assert.Equal((SwitchState.Waiting, Causes.OtherServer), (_rig.Verdict.State, _rig.Verdict.Obstacle.Cause));

        _rig.Dhcp.Leased(Sighting(), Address);
        Assert.Equal(new Verdict(SwitchState.Leased), _rig.Verdict);
    }

    [Fact]
    public async Task Failures_are_counted_up_to_the_last_attempt()
    {
        for (var attempt = 1; attempt <= Run.MaxAttempts; attempt++)
        {
            _rig.Pass(TimeSpan.FromMinutes(5));
            await _rig.Get("/ztp.json");
            await _rig.Reports.Report(_rig.Run.Token, "success", "  02-startup-file  failed  no  09s  failed\n");
            Assert.Equal($"Section 02-startup-file failed (attempt {attempt} of 10).", _rig.Verdict.Obstacle!.Reason);
        }

        Assert.Contains("nv action run system ztp", _rig.Verdict.Obstacle!.NextStep, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ZTP successfully completed at 2026-01-01 00:00:00 UTC.", SwitchState.Provisioned)]
    [InlineData("ZTP failed at 2026-01-01 00:00:00 UTC as configuration section 02-startup-file FAILED.", SwitchState.Failed)]
    [InlineData("Processed Configuration section 01-image with result FAILED, exit code (1) at 00:00.", SwitchState.Provisioning)]
    [InlineData("Processing configuration section 01-image at 00:00.", SwitchState.Provisioning)]
    public async Task Syslog_is_believed_only_from_the_switchs_own_address(string text, SwitchState state)
    {
        await _rig.Get("/ztp.json");
        Assert.False(_rig.Reports.Syslog(IPAddress.Parse("198.51.100.66"), SyslogStart + text));
        _rig.Leases[Address] = new("02:00:00:00:00:66", "OTHER", IsSwitch: true);
        Assert.False(_rig.Reports.Syslog(Address, SyslogStart + text));
        _rig.Leases.Clear();
        Assert.False(_rig.Reports.Syslog(Address, SyslogStart + "something else"));

        Assert.True(_rig.Reports.Syslog(Address, SyslogStart + text));
        Assert.Equal(state, _rig.Verdict.State);
    }

    [Fact]
    public async Task A_report_with_no_result_proves_nothing_and_a_later_word_of_failure_corrects_a_success()
    {
        await _rig.Get("/ztp.json");
        await _rig.Reports.Report(_rig.Run.Token, "unknown", "sh: nv: not found");
        Assert.Equal(SwitchState.Provisioning, _rig.Verdict.State);

        await _rig.Reports.Report(_rig.Run.Token, "success", "");
        _rig.Reports.Syslog(Address, "ZTP failed at 00:00 as configuration section 02-startup-file FAILED.");
        Assert.Equal(SwitchState.Failed, _rig.Verdict.State);
    }

    [Fact]
    public async Task A_replaced_switch_leaves_the_list_and_keeps_its_timeline()
    {
        _rig.Dhcp.Leased(Sighting("DEAD"), Address);

        await _rig.Operator.Replace("DEAD", Serial, "root");

        Assert.Equal(Serial, Assert.Single(_rig.View.All()).Id);
        Assert.Contains(_rig.Table.Timeline("DEAD"), entry => entry.Text == $"replaced with {Serial} by root");
    }

    [Fact]
    public async Task Taking_another_nodes_offer_is_not_announced_as_trouble_unless_no_lease_follows()
    {
        using var other = new FleetRig(_rig.Store);
        foreach (var seen in new[] { Sighting(), Sighting("LOST", "02:00:00:00:00:02") })
        {
            _rig.Dhcp.Offered(seen, Address);
            _rig.Dhcp.ChoseAnotherServer(seen, "198.51.100.2");
            await _rig.Table.Save(seen.Serial!);
        }

        other.Dhcp.Leased(Sighting(), Address);
        await other.Table.Save(Serial);
        await _rig.Table.CatchUp();
        _rig.Pass(FleetMonitor.Period);
        await _rig.Table.Save("LOST");

        Assert.Equal([("LOST", SwitchState.Waiting)], _rig.Announced.Select(change => (change.Switch.Id, change.To.State)));
    }
}
