using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Storage.Sqlite;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>The database that several nodes share. It needs PostgreSQL 13 or later.</summary>
internal sealed class PostgresDatabase : Database, INodeRegistry
{
    private readonly DatabaseLocation.Server _location;
    private readonly TimeProvider _time;
    private readonly Sessions _sessions;
    private readonly PostgresReservationStore _reservations;

    public PostgresDatabase(DatabaseLocation.Server location, TimeProvider time)
    {
        (_location, _time, _sessions) = (location, time, new(location));
        try
        {
            _sessions.Use(session => session.Transact(() => Migrate(session)));
            Fleet = new PostgresFleetStore(_sessions, Constant(SecretKey, RandomNumberGenerator.GetBytes(32))!);
        }
        catch
        {
            _sessions.Dispose();
            throw;
        }

        Leases = new PostgresLeaseStore(_sessions, proposed => Constant(DuidKey, proposed)!, time);
        _reservations = new(_sessions);
    }

    public override ILeaseStore Leases { get; }

    public override IFleetStore Fleet { get; }

    public override IReservationStore Reservations => _reservations;

    public override INodeRegistry Nodes => this;

    public static string Json<T>(T value) => Encoding.UTF8.GetString(StoredJson.Write(value));

    // Reversing the bits of 0, 1, 2, 3 gives 0, 1/2, 1/4, 3/4: however many nodes start, they are far apart.
    public override double TakeAllocationOffset()
    {
        var start = _sessions.Use(session => session.Rows("SELECT nextval('starts')", row => row.GetInt64(0))[0]);
        return Enumerable.Range(0, 16).Sum(bit => ((start >> bit) & 1) / Math.Pow(2, bit + 1));
    }

    public override void Backup(string path) => SqliteDatabase.CreateFile(Path.GetFullPath(path), fresh =>
    {
        SqliteDatabase.Mark(fresh);
        DatabaseCopy.Run(_location, new DatabaseLocation.File(fresh), _time).GetAwaiter().GetResult();
    });

    public IReadOnlyList<NodeSighting> Exchange(NodeReport report) => FleetStore.Guard(() => _sessions.Use(session =>
    {
        session.Run(
            """
            WITH retired AS (DELETE FROM nodes WHERE written < now() - interval '7 days' AND name <> $1)
            INSERT INTO nodes VALUES ($1, $2::json) ON CONFLICT (name) DO UPDATE SET report = excluded.report, written = now()
            """,
            report.Name,
            Json(report));
        _reservations.Poll(session);
        return session.Rows(
            "SELECT report::text, now() - written FROM nodes",
            row => new NodeSighting(StoredJson.Read<NodeReport>(Encoding.UTF8.GetBytes(row.GetString(0))), row.GetTimeSpan(1)));
    }));

    internal override byte[]? Constant(string key, byte[]? proposed) => _sessions.Use(session =>
    {
        if (proposed is not null)
        {
            session.Run("INSERT INTO constants VALUES ($1, $2) ON CONFLICT DO NOTHING", key, proposed);
        }

        return session.Rows("SELECT value FROM constants WHERE key = $1", row => row.GetFieldValue<byte[]>(0), key).SingleOrDefault();
    });

    internal override void Execute(string sql) => _sessions.Use(session =>
    {
        session.IsPatient = true;
        session.Run(sql);
        return true;
    });

    private protected override void Close() => _sessions.Dispose();

    private int Migrate(Session session)
    {
        session.IsPatient = true;
        session.Run(
            $"SELECT pg_advisory_xact_lock({PostgresSchema.MigrationLock}); "
            + "CREATE TABLE IF NOT EXISTS ztp_schema (version integer NOT NULL)");
        var version = session.Rows("SELECT coalesce(max(version), 0) FROM ztp_schema", row => row.GetInt32(0))[0];
        if (version > SchemaVersion)
        {
            throw TooNew(_sessions.Name, version);
        }

        for (; version < SchemaVersion; version++)
        {
            session.Run($"{PostgresSchema.Migrations[version]} INSERT INTO ztp_schema VALUES ({version + 1});");
        }

        return version;
    }
}
