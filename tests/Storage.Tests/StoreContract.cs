using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Ztp.Fleet;
using static ZtpAppliance.Storage.Tests.Samples;

namespace ZtpAppliance.Storage.Tests;

/// <summary>What every database must do. Each test has an empty one.</summary>
public abstract class StoreContract
{
    protected abstract DatabaseLocation Location { get; }

    [Fact]
    public void Leases_are_there_with_every_field_after_reopening()
    {
        var (kept, changed, deleted) = (LeaseOf(1), LeaseOf(2), LeaseOf(3));
        var renewed = changed with { ValidLifetime = 7200 };
        using (var database = Open())
        {
            Assert.Empty(database.Leases.Load());
            Assert.Empty(database.Leases.Commit([Added(kept), Added(changed), Added(deleted), Added(Samples.Prefix)]));
            Assert.Empty(database.Leases.Commit([new(changed.Address, changed, renewed), new(deleted.Address, deleted, null)]));
            Assert.Empty(database.Leases.Commit([]));
        }

        using var reopened = Open();
        Assert.Equal([kept, renewed, Samples.Prefix], reopened.Leases.Load().OrderBy(lease => lease.Address));
        Assert.Empty(reopened.Leases.Commit([Added(LeaseOf(3, client: 2))]));
    }

    [Fact]
    public void The_server_DUID_and_the_sites_secret_are_made_once()
    {
        using var first = Open();
        using var second = Open();

        Assert.Equal(new Identifier([1, 2]), first.Leases.ServerDuid(new([1, 2])));
        Assert.Equal(new Identifier([1, 2]), second.Leases.ServerDuid(new([3, 4])));
        Assert.Equal(first.Fleet.Secret, second.Fleet.Secret);
        Assert.Contains(first.Fleet.Secret, b => b != 0);
    }

    [Fact]
    public void A_switch_is_there_with_its_timeline_runs_and_files_after_reopening()
    {
        var write = Write(0, 7, [1, 2], [1]);
        using (var database = Open())
        {
            Assert.Empty(database.Fleet.Commit([write]));
            Assert.Empty(database.Fleet.Commit([write with { Expected = 7, Entries = [write.Entries[1] with { Count = 9 }] }]));
        }

        using var reopened = Open();
        var stored = Assert.Single(reopened.Fleet.ReadChanges());
        Assert.Equal((7, Json(write.Switch.Record)), (stored.Revision, Json(stored.Record)));
        Assert.Equal([write.Entries[0], write.Entries[1] with { Count = 9 }], reopened.Fleet.ReadTimeline(Serial));
        Assert.Equal(Json(RunNumber(1)), Json(Assert.Single(reopened.Fleet.ReadRuns(Serial))));
        reopened.Fleet.Prune();
        Assert.Equal(Content, reopened.Fleet.ReadContent(Sha256));
        Assert.Null(reopened.Fleet.ReadContent("absent"));
    }

    [Fact]
    public async Task History_is_bounded_and_a_forgotten_switch_leaves_nothing()
    {
        using var database = Open();
        database.Fleet.Commit([Write(0, 1, Enumerable.Range(1, 400), Enumerable.Range(1, 15))]);
        database.Fleet.Commit([Write(1, 2, Enumerable.Range(401, 400), Enumerable.Range(16, 15))]);

        Assert.Equal(Enumerable.Range(301, SwitchWrite.KeptEntries), database.Fleet.ReadTimeline(Serial).Select(entry => entry.Number));
        Assert.Equal(Enumerable.Range(11, SwitchWrite.KeptRuns), database.Fleet.ReadRuns(Serial).Select(run => run.Number));

        Assert.Empty(database.Fleet.Commit([Write(2, 0, [], []) with { Switch = new(Serial, null, 0) }]));
        await LetContentAge();
        database.Fleet.Prune();
        Assert.Empty(database.Fleet.ReadTimeline(Serial));
        Assert.Empty(database.Fleet.ReadRuns(Serial));
        Assert.Null(database.Fleet.ReadContent(Sha256));
        Assert.Empty(database.Fleet.Commit([Write(0, 3, [1], [])]));
    }

    [Fact]
    public async Task Reservations_are_kept_by_family_and_key()
    {
        using var database = Open();
        await database.Reservations.PutAsync(Family.V4, "a", "old", default);
        await database.Reservations.PutAsync(Family.V4, "a", "new", default);
        await database.Reservations.PutAsync(Family.V6, "a", "six", default);
        await database.Reservations.DeleteAsync(Family.V6, "a", default);

        Assert.Equal(new("a", "new"), Assert.Single(await database.Reservations.LoadAsync(Family.V4, default)));
        Assert.Empty(await database.Reservations.LoadAsync(Family.V6, default));
    }

    [Fact]
    public void A_backup_of_an_open_database_is_a_whole_private_database_and_overwrites_nothing()
    {
        using var folder = new Lab.TempFolder();
        using var database = Open();
        database.Leases.Commit([Added(Samples.Prefix)]);
        database.Fleet.Commit([Write(0, 1, [1], [1])]);

        database.Backup(folder["backup.db"]);

        Assert.Throws<StorageException>(() => database.Backup(folder["backup.db"]));
        Assert.Equal([folder["backup.db"]], Directory.GetFiles(folder.Path));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder["backup.db"]));
        using var restored = Database.Open(new DatabaseLocation.File(folder["backup.db"]), TimeProvider.System);
        Assert.Equal(Samples.Prefix, Assert.Single(restored.Leases.Load()));
        Assert.Equal(Content, restored.Fleet.ReadContent(Sha256));
        Assert.Equal(database.Fleet.Secret, restored.Fleet.Secret);
    }

    [Fact]
    public async Task A_newer_schema_is_refused()
    {
        Open().Dispose();
        await SetSchemaVersion(Database.SchemaVersion + 1);

        Assert.Contains("Run the newer ztp", Assert.Throws<StorageException>(() => Open()).Message, StringComparison.Ordinal);
    }

    protected Database Open(TimeProvider? time = null) => Database.Open(Location, time ?? TimeProvider.System);

    protected abstract Task SetSchemaVersion(int version);

    protected virtual Task LetContentAge() => Task.CompletedTask;
}
