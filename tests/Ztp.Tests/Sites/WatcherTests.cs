using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class WatcherTests : IDisposable
{
    private readonly TestSite _site = new TestSite().With("MT1/startup.yaml", TestSite.Startup);

    public void Dispose() => _site.Dispose();

    [Fact]
    public async Task Edits_renames_and_removals_are_followed()
    {
        await using var running = new RunningWatcher(_site.Folder.Path, TimeProvider.System);
        await running.Serves("hello");

        _site.With("MT1/.startup.yaml.new", TestSite.StartupSaying("renamed"));
        File.Move(_site.PathOf("MT1/.startup.yaml.new"), _site.PathOf("MT1/startup.yaml"), overwrite: true);
        await running.Serves("renamed");

        Directory.Move(_site.PathOf("MT1"), _site.PathOf("MT2"));
        await running.Serves("renamed", "MT2");
        await Eventually.True(() => running.Plan().Hold?.Kind == HoldKind.NoProfile, () => "the old serial to be unknown");

        _site.With("groups/leaf/startup.yaml", TestSite.StartupSaying("leaf")).With("inventory.csv", "serial,group\nMT3,leaf");
        await running.Serves("leaf", "MT3");
    }

    [Fact]
    public async Task A_swapped_link_to_the_whole_folder_is_followed_and_so_are_edits_behind_it()
    {
        Directory.Move(_site.Folder["profiles"], _site.Folder["one"]);
        Directory.CreateSymbolicLink(_site.Folder["profiles"], "one");
        await using var running = new RunningWatcher(_site.Folder.Path, TimeProvider.System);
        await running.Serves("hello");

        _site.Folder.Write("two/MT1/startup.yaml", TestSite.StartupSaying("two"));
        File.Delete(_site.Folder["profiles"]);
        Directory.CreateSymbolicLink(_site.Folder["profiles"], "two");
        await running.Serves("two");

        _site.With("MT1/startup.yaml", TestSite.StartupSaying("edited"));
        await running.Serves("edited");
    }

    [Fact]
    public async Task A_change_that_raises_no_event_is_found_by_the_periodic_scan()
    {
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        File.Delete(_site.PathOf("MT1/startup.yaml"));
        File.CreateSymbolicLink(_site.PathOf("MT1/startup.yaml"), _site.Folder.Write("elsewhere/startup.yaml", TestSite.Startup));
        await using var running = new RunningWatcher(_site.Folder.Path, time);
        running.Watcher.Reconfigure(running.Watcher.Current.Options with { LinkTargets = ["elsewhere"] });
        await running.Serves("hello");

        _site.Folder.Write("elsewhere/startup.yaml", TestSite.StartupSaying("unseen"));
        await using var ticking = new Timer(_ => time.Advance(TimeSpan.FromMinutes(1)), null, 0, 20);
        await running.Serves("unseen");
    }

    [Fact]
    public async Task A_flood_of_events_loses_no_change()
    {
        await using var running = new RunningWatcher(_site.Folder.Path, TimeProvider.System);
        for (var i = 0; i < 6000; i++)
        {
            _site.With($".scratch{i}", "");
        }

        _site.With("MT2/startup.yaml", TestSite.StartupSaying("last"));
        await running.Serves("last", "MT2");
    }

    [Fact]
    public async Task A_site_that_is_made_after_the_start_is_found()
    {
        Directory.Delete(_site.Folder["profiles"], recursive: true);
        await using var running = new RunningWatcher(_site.Folder.Path, TimeProvider.System);

        _site.With("MT1/startup.yaml", TestSite.Startup);
        await running.Serves("hello");
    }
}
