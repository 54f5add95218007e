using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>One process owns the file, so no write is ever refused and there are no others' changes to read.</summary>
internal sealed class SqliteFleetStore(Connection writer, Connection reader, byte[] secret) : FleetStore
{
    private bool _loaded;

    public override bool IsShared => false;

    public override byte[] Secret => secret;

    protected override IReadOnlyList<StoredSwitch> Changes()
    {
        var all = _loaded ? [] : reader.Use(db => db["SELECT id, record, revision FROM switches"]
            .Rows(row => new StoredSwitch(row.Text(0)!, row.Json<SwitchRecord>(1), row.Integer(2))));
        _loaded = true;
        return all;
    }

    protected override IReadOnlyList<StoredSwitch> Write(IReadOnlyList<SwitchWrite> writes)
    {
        writer.Transact(db =>
        {
            foreach (var write in writes)
            {
                Write(db, write);
            }
        });
        return [];
    }

    protected override IReadOnlyList<TimelineEntry> Timeline(string id) =>
        reader.Use(db =>
            db["SELECT entry FROM timeline WHERE switch = ? ORDER BY number"].With(id).Rows(row => row.Json<TimelineEntry>(0)));

    protected override IReadOnlyList<Run> Runs(string id) =>
        reader.Use(db => db["SELECT run FROM runs WHERE switch = ? ORDER BY number"].With(id).Rows(row => row.Json<Run>(0)));

    protected override byte[]? Content(string sha256) =>
        reader.Use(db =>
            db["SELECT bytes FROM contents WHERE sha256 = ?"].With(sha256).Rows(row => row.Bytes(0).ToArray()).SingleOrDefault());

    protected override void DeleteUnusedContent()
    {
        // Found on the reading connection, so that leases do not wait for the search. Only this thread adds runs.
        var unused = reader.Use(db => db["""
            SELECT sha256 FROM contents
            EXCEPT SELECT file.value ->> 'sha256' FROM runs, json_each(runs.run, '$.files') AS file
            """].Rows(row => row.Text(0)));
        foreach (var chunk in unused.Chunk(100))
        {
            writer.Transact(db => Array.ForEach(chunk, sha256 => db["DELETE FROM contents WHERE sha256 = ?"].With(sha256).Run()));
        }
    }

    private static void Write(Connection db, SwitchWrite write)
    {
        var (id, record, revision) = write.Switch;
        if (record is null)
        {
            db["DELETE FROM switches WHERE id = ?"].With(id).Run();
        }
        else
        {
            db["""
                INSERT INTO switches VALUES (?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET revision = excluded.revision, record = excluded.record
                """].With(id).With(revision).WithJson(record).Run();
        }

        var (firstEntry, firstRun) = FirstKept(write);
        if (firstEntry > 1)
        {
            db["DELETE FROM timeline WHERE switch = ? AND number < ?"].With(id).With(firstEntry).Run();
        }

        if (firstRun > 1)
        {
            db["DELETE FROM runs WHERE switch = ? AND number < ?"].With(id).With(firstRun).Run();
        }

        foreach (var entry in write.Entries.Where(entry => entry.Number >= firstEntry))
        {
            db["INSERT OR REPLACE INTO timeline VALUES (?, ?, ?)"].With(id).With(entry.Number).WithJson(entry).Run();
        }

        foreach (var run in write.Runs.Where(run => run.Number >= firstRun))
        {
            db["INSERT OR REPLACE INTO runs VALUES (?, ?, ?)"].With(id).With(run.Number).WithJson(run).Run();
        }

        foreach (var (sha256, bytes) in write.Content)
        {
            db["INSERT OR IGNORE INTO contents VALUES (?, ?)"].With(sha256).With(bytes.Span).Run();
        }
    }
}
