using System.Text;
using Npgsql;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>Switches that any number of nodes write. A switch's history is stored only together with its record.</summary>
internal sealed class PostgresFleetStore(Sessions sessions, byte[] secret) : FleetStore
{
    private const string Columns = "id, record::text, stamp";

    private readonly ChangeFeed _feed = new("switches", Columns);

    public override bool IsShared => true;

    public override byte[] Secret => secret;

    protected override IReadOnlyList<StoredSwitch> Changes() => sessions.Use(session => _feed.Read(session, Read));

    protected override IReadOnlyList<StoredSwitch> Write(IReadOnlyList<SwitchWrite> writes) => sessions.Use(session => session.Transact(() =>
    {
        var written = session.Rows(
            """
            INSERT INTO switches (id, stamp, previous, record, writer)
            SELECT id, stamp, previous, record::json, $5 FROM unnest($1, $2, $3, $4) AS batch (id, stamp, previous, record) ORDER BY id
            ON CONFLICT (id) DO UPDATE
            SET (stamp, previous, record, writer, changed, written) =
                (excluded.stamp, excluded.previous, excluded.record, excluded.writer, excluded.changed, excluded.written)
            WHERE switches.stamp = excluded.previous
            RETURNING id
            """,
            row => row.GetString(0),
            writes.Select(write => write.Switch.Id).ToArray(),
            writes.Select(write => write.Switch.Revision).ToArray(),
            writes.Select(write => write.Expected).ToArray(),
            writes.Select(write => write.Switch.Record is { } record ? PostgresDatabase.Json(record) : null).ToArray(),
            _feed.Writer).ToHashSet();
        WriteHistory(session, [.. writes.Where(write => written.Contains(write.Switch.Id))]);
        string[] refused = [.. writes.Select(write => write.Switch.Id).Except(written)];
        return refused.Length == 0 ? [] : session.Rows($"SELECT {Columns} FROM switches WHERE id = ANY($1)", Read, [refused]);
    }));

    protected override IReadOnlyList<TimelineEntry> Timeline(string id) => sessions.Use(session =>
        session.Rows("SELECT entry::text FROM timeline WHERE switch = $1 ORDER BY number", row => Json<TimelineEntry>(row, 0), id));

    protected override IReadOnlyList<Run> Runs(string id) => sessions.Use(session =>
        session.Rows("SELECT run::text FROM runs WHERE switch = $1 ORDER BY number", row => Json<Run>(row, 0), id));

    protected override byte[]? Content(string sha256) => sessions.Use(session =>
        session.Rows("SELECT bytes FROM contents WHERE sha256 = $1", row => row.GetFieldValue<byte[]>(0), sha256).SingleOrDefault());

    // Content that was written in the last hour stays, since another node may be committing a run that needs it.
    protected override void DeleteUnusedContent() => sessions.Use(session =>
    {
        session.IsPatient = true;
        session.Run("""
            DELETE FROM contents WHERE written < now() - interval '1 hour' AND sha256 IN (
                SELECT sha256 FROM contents EXCEPT SELECT file ->> 'sha256' FROM runs, json_array_elements(run -> 'files') AS file)
            """);
        session.Run("DELETE FROM switches WHERE stamp = 0 AND written < now() - interval '1 day'");
        session.Run("DELETE FROM leases WHERE stamp = 0 AND written < now() - interval '1 day'");
        return true;
    });

    private static StoredSwitch Read(NpgsqlDataReader row) =>
        new(row.GetString(0), row.IsDBNull(1) ? null : Json<SwitchRecord>(row, 1), row.GetInt64(2));

    private static T Json<T>(NpgsqlDataReader row, int column) => StoredJson.Read<T>(Encoding.UTF8.GetBytes(row.GetString(column)));

    private static void WriteHistory(Session session, List<SwitchWrite> writes)
    {
        Append(
            session,
            writes,
            "timeline",
            "entry",
            write => write.Entries.Select(entry => (entry.Number, PostgresDatabase.Json(entry))),
            write => FirstKept(write).Entry);
        Append(
            session,
            writes,
            "runs",
            "run",
            write => write.Runs.Select(run => (run.Number, PostgresDatabase.Json(run))),
            write => FirstKept(write).Run);
        var contents = writes.SelectMany(write => write.Content).DistinctBy(content => content.Key).ToList();
        if (contents.Count > 0)
        {
            session.Run(
                "INSERT INTO contents (sha256, bytes) SELECT * FROM unnest($1, $2) ORDER BY 1 "
                + "ON CONFLICT (sha256) DO UPDATE SET written = now()",
                contents.Select(content => content.Key).ToArray(),
                contents.Select(content => content.Value.ToArray()).ToArray());
        }
    }

    /// <summary>Adds or replaces numbered rows of switches' history, and deletes those that are no longer kept.</summary>
    private static void Append(
        Session session,
        List<SwitchWrite> writes,
        string table,
        string column,
        Func<SwitchWrite, IEnumerable<(int Number, string Json)>> rowsOf,
        Func<SwitchWrite, int> firstKept)
    {
        var rows = writes.SelectMany(write =>
            rowsOf(write).Reverse().DistinctBy(row => row.Number).Select(row => (write.Switch.Id, row.Number, row.Json))).ToList();
        if (rows.Count > 0)
        {
            session.Run(
                $"""
                INSERT INTO {table} SELECT id, number, body::json FROM unnest($1, $2, $3) AS batch (id, number, body)
                ON CONFLICT (switch, number) DO UPDATE SET {column} = excluded.{column}
                """,
                rows.Select(row => row.Id).ToArray(),
                rows.Select(row => row.Number).ToArray(),
                rows.Select(row => row.Json).ToArray());
        }

        if (writes.FindAll(write => firstKept(write) > 1) is { Count: > 0 } full)
        {
            session.Run(
                $"DELETE FROM {table} USING unnest($1, $2) AS kept (id, first) WHERE switch = kept.id AND number < kept.first",
                full.Select(write => write.Switch.Id).ToArray(),
                full.Select(firstKept).ToArray());
        }
    }
}
