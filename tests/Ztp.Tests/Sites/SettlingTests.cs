using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Sites;

/// <summary>Scans alone, with no events, under a clock that the test moves.</summary>
public sealed class SettlingTests : IDisposable
{
    private readonly TestSite _site =
        new TestSite().With("default/startup.yaml", TestSite.Startup).With("MT2/profile.yaml", "hostname: two");
    private readonly FakeTimeProvider _time = new(DateTimeOffset.UtcNow.AddHours(1));
    private readonly SiteWatcher _watcher;

    public SettlingTests() => _watcher = new(_site.Folder.Path, new(), _time, NullLogger.Instance);

    public void Dispose() => _site.Dispose();

    [Fact]
    public async Task A_folder_is_not_served_until_all_of_it_has_been_quiet()
    {
        _site.With("MT1/profile.yaml", "hostname: one");
        (await After(0)).Held(HoldKind.StillCopying);
        (await After(1.5)).Held(HoldKind.StillCopying);
        _site.With("MT1/startup.yaml", TestSite.StartupSaying("own"));
        (await After(0)).Held(HoldKind.StillCopying);
        (await After(1.5)).Held(HoldKind.StillCopying);
        (await After(0, "MT2")).Delivered();

        Assert.Equal(TestSite.StartupSaying("own"), (await After(0.5)).Text());
    }

    [Fact]
    public void At_the_start_only_what_has_just_changed_must_settle()
    {
        var fresh =
            new SiteWatcher(_site.Folder.Path, new() { Settle = TimeSpan.FromMinutes(30) }, TimeProvider.System, NullLogger.Instance);

        Planner.Plan(fresh.Current, TestSite.Facts("MT2")).Held(HoldKind.StillCopying);
        Assert.Equal("two", fresh.Current.Find("MT2")?.Hostname);
        Planner.Plan(_watcher.Current, TestSite.Facts("MT2")).Delivered();
    }

    [Fact]
    public async Task A_start_can_wait_for_what_has_just_changed_and_later_edits_are_still_found()
    {
        var fresh = new SiteWatcher(_site.Folder.Path, new(), TimeProvider.System, NullLogger.Instance);
        await fresh.SettleAsync();
        Assert.False((await fresh.RescanAsync()).IsSettling);

        // The folders are now old enough for a scan to go by stamps alone.
        _site.With("MT2/profile.yaml", "hostname: 2nd").With("default/motd", "new");
        var plan = Planner.Plan(await fresh.RescanAsync("profiles/MT2", "profiles/default"), TestSite.Facts("MT2"));
        Assert.Equal(("2nd", "new"), (plan.Profile!.Hostname, plan.Text("motd")));
    }

    [Theory]
    [InlineData("MT1/commands.txt", true)]
    [InlineData("MT1/.commands.txt.Ab12Cd", true)]
    [InlineData("MT1/.startup.yaml.swp", false)]
    public async Task A_stalled_copy_holds_its_folder_but_an_open_editor_does_not(string path, bool holds)
    {
        _site.With("MT1/profile.yaml", "").With(path, TestSite.Commands);
        using (File.OpenWrite(_site.PathOf(path)))
        {
            await After(0);
            Assert.Equal(holds, (await After(3600)).IsHeld);
        }

        (await After(0)).Delivered();
    }

    [Fact]
    public void A_command_that_reads_the_site_once_reports_a_writer_that_stays()
    {
        _site.With("MT1/commands.txt", TestSite.Commands);
        using (File.OpenWrite(_site.PathOf("MT1/commands.txt")))
        {
            Assert.True(_site.Load().IsSettling);
        }

        Assert.False(_site.Load().IsSettling);
    }

    [Fact]
    public async Task A_layer_that_goes_and_comes_back_is_never_served_as_absent()
    {
        Directory.Delete(_site.PathOf("default"), recursive: true);
        (await After(0, "MT2")).Held(HoldKind.StillCopying);
        _site.With("default/startup.yaml", TestSite.StartupSaying("new"));
        (await After(1, "MT2")).Held(HoldKind.StillCopying);

        Assert.Equal(TestSite.StartupSaying("new"), (await After(2, "MT2")).Text());
    }

    [Fact]
    public async Task While_a_profile_settles_its_switch_keeps_its_hostname()
    {
        _site.With("MT2/profile.yaml", "hostna");

        Assert.Equal("two", (await After(0, "MT2")).Profile?.Hostname);
    }

    [Fact]
    public async Task An_included_file_that_is_changing_holds_those_who_include_it()
    {
        _site.With("shared/base.yaml", TestSite.Startup).With("MT1/startup.yaml.liquid", "{% include 'shared/base.yaml' %}");
        await After(0);
        (await After(2)).Delivered();

        _site.With("shared/base.yaml", "- se");
        (await After(0)).Held(HoldKind.StillCopying);
        (await After(0, "MT2")).Delivered();
    }

    [Fact]
    public async Task A_change_reads_only_its_own_folder_and_no_change_makes_no_snapshot()
    {
        var before = _watcher.Current;
        Assert.Same(before, await _watcher.RescanAsync());

        List<Site> raised = [];
        _watcher.Changed += raised.Add;
        _site.With("MT1/profile.yaml", "");
        var after = await _watcher.RescanAsync("profiles/MT1");

        Assert.Equal([after], raised);
        Assert.False(after.IsSettling);
        Assert.Same(before.Find("MT2")!.Folder, after.Find("MT2")!.Folder);
    }

    [Fact]
    public async Task An_image_is_held_back_however_long_its_copy_stalls()
    {
        _site.With("MT1/profile.yaml", "image: a.bin").With("images/a.bin", "first half");
        using (var copy = new FileStream(_site.PathOf("images/a.bin"), FileMode.Append))
        {
            await After(0);
            Assert.Contains(
                "a.bin is still being copied", (await After(3600)).Held(HoldKind.ImageNotReady).Reason, StringComparison.Ordinal);
            Assert.Null(_watcher.Current.FindImage("a.bin")!.Open());
            copy.Write(", second half"u8);
        }

        (await After(0)).Held(HoldKind.ImageNotReady);
        var image = (await After(2)).Delivered().Image.Download!;
        Assert.Equal((ImageState.Unverified, 23), (image.State, image.Size));
    }

    private async Task<Plan> After(double seconds, string serial = TestSite.Serial)
    {
        _time.Advance(TimeSpan.FromSeconds(seconds));
        return Planner.Plan(await _watcher.RescanAsync(), TestSite.Facts(serial));
    }
}
