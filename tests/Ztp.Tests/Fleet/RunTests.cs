using ZtpAppliance.Ztp.Fleet;
using static ZtpAppliance.Ztp.Tests.Fleet.FleetRig;

namespace ZtpAppliance.Ztp.Tests.Fleet;

public sealed class RunTests : IDisposable
{
    private const string Edited = "- set:\n    system:\n      hostname: leaf-02\n";

    private readonly FleetRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Asking_again_gives_the_same_run_until_the_profile_changes_or_a_file_is_fetched()
    {
        var first = await _rig.Get("/ztp.json");
        Assert.Equal(first, await _rig.Get("/ztp.json"));

        _rig.Write($"profiles/{Serial}/startup.yaml", Edited);
        var second = await _rig.Get("/ztp.json");
        await _rig.GetOfRun("startup.yaml");
        var third = await _rig.Get("/ztp.json");

        Assert.Equal(3, new[] { first, second, third }.Distinct().Count());
        Assert.Equal([RunOutcome.Superseded, RunOutcome.Superseded, RunOutcome.Open], _rig.Table.Runs(Serial).Select(run => run.Outcome));
        Assert.Equal([1, 1, 2], _rig.Table.Runs(Serial).Select(run => run.Attempt));
    }

    [Fact]
    public async Task A_run_keeps_its_content_through_an_edit_and_its_URLs_end_when_it_is_superseded()
    {
        await _rig.Get("/ztp.json");
        var old = $"/runs/{_rig.Run.Token}/startup.yaml";
        _rig.Write($"profiles/{Serial}/startup.yaml", Edited);

        Assert.Equal(Startup, await _rig.Get(old, serial: null));
        Assert.Equal(Edited, await _rig.Get("/startup.yaml"));
        await _rig.Get("/ztp.json");
        Assert.Equal("NotFound", await _rig.Get(old));
        Assert.Equal(
            Startup, System.Text.Encoding.UTF8.GetString(_rig.Table.Content(_rig.Table.Runs(Serial)[0].FindFile("startup.yaml")!)!));
    }

    [Fact]
    public async Task Under_the_operators_own_document_the_files_fetched_by_name_are_fixed_too()
    {
        _rig.Write("profiles/default/profile.yaml", "");
        _rig.Write(
            $"profiles/{Serial}/ztp.json", """{"ztp": {"01-startup-file": {"url": "http://198.51.100.1/startup.yaml", "save-config": true}}}""");
        await _rig.Get("/ztp.json");
        _rig.Write($"profiles/{Serial}/startup.yaml", Edited);

        Assert.Equal(Startup, await _rig.Get("/startup.yaml"));
        Assert.Equal(Startup, await _rig.Get($"/{Serial}/startup.yaml", serial: null));
        Assert.Equal(SwitchState.Delivered, _rig.Verdict.State);
    }

    [Fact]
    public async Task A_run_expires_after_seven_idle_days_and_not_before()
    {
        await _rig.Get("/ztp.json");
        _rig.Pass(TimeSpan.FromDays(6.9));
        Assert.Equal(Startup, await _rig.GetOfRun("startup.yaml"));
        _rig.Pass(TimeSpan.FromDays(6.9));
        Assert.Equal(Startup, await _rig.GetOfRun("startup.yaml"));
        _rig.Pass(TimeSpan.FromDays(7.1));
        Assert.Equal("NotFound", await _rig.GetOfRun("startup.yaml"));
    }

    [Fact]
    public async Task An_image_that_was_replaced_is_not_given_to_a_run_that_began_with_the_old_one()
    {
        await _rig.Get("/ztp.json");
        _rig.Write($"images/{ImageName}", "another image");

        Assert.Equal("NotFound", await _rig.GetOfRun($"images/{ImageName}"));
        Assert.Contains($"no image: {ImageName} has been changed or removed since the run began", _rig.Timeline);
    }

    [Fact]
    public async Task A_preview_has_the_documents_length_and_starts_nothing()
    {
        var preview = await _rig.Get(Request("/ztp.json") with { IsPreview = true });

        Assert.Null(_rig.Table.Find(Serial));
        Assert.Equal(preview.Length, (await _rig.Get("/ztp.json")).Length);
    }

    [Fact]
    public async Task No_document_leaves_before_its_run_is_stored()
    {
        _rig.Store.IsAway = true;
        Assert.Equal("Unavailable", await _rig.Get("/ztp.json"));
        Assert.Equal("The store is away.", _rig.Table.Fault);
        Assert.Equal("an image", await _rig.Get($"/images/{ImageName}", serial: null));

        _rig.Store.IsAway = false;
        var document = await _rig.Get("/ztp.json");
        Assert.Contains(Assert.Single(_rig.Store.ReadRuns(Serial)).Token, document, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Beyond_the_cap_on_image_downloads_switches_are_queued_and_go_on_in_order()
    {
        _rig.Rules = new() { MaxImageDownloads = 1 };
        _rig.Write("profiles/B2/startup.yaml", "- set:\n    system:\n      hostname: b\n");
        _rig.Write("profiles/C3/startup.yaml", "- set:\n    system:\n      hostname: c\n");
        await _rig.Get("/ztp.json");
        Assert.Equal("NotFound", await _rig.Get("/ztp.json", "B2"));
        _rig.Pass(TimeSpan.FromSeconds(1));
        Assert.Equal("NotFound", await _rig.Get("/ztp.json", "C3"));
        Assert.Equal(Causes.Queued, _rig.View.Find("B2")!.Verdict.Obstacle!.Cause);
        Assert.StartsWith(
            "{",
            await _rig.Get(Request("/ztp.json", "C3", version: "nvos-25.02.2579") with { IsPreview = true }),
            StringComparison.Ordinal);

        await _rig.GetOfRun($"images/{ImageName}");

        Assert.Equal("NotFound", await _rig.Get("/ztp.json", "C3"));
        Assert.StartsWith("{", await _rig.Get("/ztp.json", "B2"), StringComparison.Ordinal);

        // One that never comes for its image does not keep its place for ever.
        _rig.Pass(RunStarter.PlaceKeptFor);
        Assert.StartsWith("{", await _rig.Get("/ztp.json", "C3"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_hold_stops_the_next_run_and_not_the_one_under_way()
    {
        await _rig.Get("/ztp.json");
        await _rig.Operator.Hold(Serial, "root");

        Assert.Equal(Startup, await _rig.GetOfRun("startup.yaml"));
        Assert.Equal("NotFound", await _rig.Get("/ztp.json"));
        Assert.Equal(Causes.Held, _rig.Verdict.Obstacle!.Cause);

        await _rig.Operator.Release(Serial, "root");
        await _rig.Get("/ztp.json");
        Assert.Equal((SwitchState.Provisioning, 2), (_rig.Verdict.State, _rig.Run.Number));
    }

    [Fact]
    public async Task Nodes_that_change_one_switch_from_stale_records_lose_nothing_and_announce_each_state_once()
    {
        using var other = new FleetRig(_rig.Store);
        await _rig.Get("/ztp.json");
        Assert.Equal(Startup, await other.Get($"/runs/{_rig.Run.Token}/startup.yaml"));

        _rig.Store.HidesChanges = true;
        await _rig.GetOfRun($"images/{ImageName}");
        await Task.WhenAll(_rig.Table.Save(Serial), other.Table.Save(Serial));
        await Task.WhenAll(_rig.Reports.Report(_rig.Run.Token, "success", ""), other.Reports.Report(_rig.Run.Token, "success", ""));

        Assert.Empty(_rig.Store.ReadRuns(Serial)[0].Outstanding());
        Assert.Equal(
            [SwitchState.Provisioning, SwitchState.Delivered, SwitchState.Provisioned],
            _rig.Announced.Concat(other.Announced).Select(change => change.To.State).Order());
    }

    [Fact]
    public async Task A_file_that_a_script_fetches_by_name_comes_from_the_run_despite_an_edit_or_a_hold()
    {
        _rig.Write($"profiles/{Serial}/banner.txt", "old");
        await _rig.Get("/ztp.json");
        await _rig.GetOfRun("startup.yaml");
        _rig.Write($"profiles/{Serial}/banner.txt", "new");
        await _rig.Operator.Hold(Serial, "root");

        Assert.Equal("old", await _rig.Get($"/{Serial}/banner.txt", serial: null));
        Assert.Equal("NotFound", await _rig.Get("/ztp-report.sh"));

        await _rig.Operator.Release(Serial, "root");
        _rig.Pass(Verdict.InstallWithin);
        Assert.Equal("new", await _rig.Get("/banner.txt"));
    }
}
