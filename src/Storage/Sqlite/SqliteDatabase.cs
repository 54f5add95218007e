using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>
/// The embedded database. All writes share one connection, so they queue on a lock and not in SQLite's sleeping busy
/// handler; reads have their own, so they never wait for a sync.
/// </summary>
internal sealed class SqliteDatabase : Database
{
    private readonly string _path;
    private readonly Connection _writer;
    private readonly Connection _reader;

    public SqliteDatabase(string path)
    {
        _path = path;
        if (!File.Exists(path))
        {
            CreateFile(path, Mark);
        }

        _writer = new(path, Explain);
        try
        {
            _writer.Use(Verify);
            _writer.Transact(Migrate);
            Fleet = new SqliteFleetStore(_writer, _reader = new(path, Explain), Constant(SecretKey, RandomNumberGenerator.GetBytes(32))!);
        }
        catch
        {
            _reader?.Dispose();
            _writer.Dispose();
            throw;
        }

        Leases = new SqliteLeaseStore(_writer, _reader, proposed => Constant(DuidKey, proposed)!);
        Reservations = new SqliteReservationStore(_writer);
        Nodes = new SqliteNodeRegistry(_writer);
    }

    public override ILeaseStore Leases { get; }

    public override IFleetStore Fleet { get; }

    public override IReservationStore Reservations { get; }

    public override INodeRegistry Nodes { get; }

    /// <summary>Makes a file that only its owner can read, under another name first, so that it appears whole or not at all.</summary>
    public static void CreateFile(string path, Action<string> fill)
    {
        var fresh = $"{path}.{RandomNumberGenerator.GetHexString(8)}.new";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            };
            File.Open(fresh, options).Dispose();
            try
            {
                fill(fresh);
                using (var file = File.OpenHandle(fresh, access: FileAccess.Write))
                {
                    RandomAccess.FlushToDisk(file);
                }

                File.Move(fresh, path, overwrite: false);
            }
            finally
            {
                File.Delete(fresh);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(
                $"The database {path} cannot be created: {e.Message} Choose a new name in a folder that this user may write.", e);
        }
    }

    /// <summary>Makes an empty file a database of ours, with no schema yet.</summary>
    public static void Mark(string path)
    {
        using var connection = new Connection(path, error => new IOException(error.Message, error));
        connection.Use(db => db.Script($"PRAGMA application_id = {SqliteSchema.ApplicationId};"));
    }

    public override void Backup(string path) => CreateFile(Path.GetFullPath(path), fresh =>
    {
        using var connection = new Connection(_path, Explain);
        connection.Use(db => db["VACUUM INTO ?"].With(fresh).Run());
    });

    internal override byte[]? Constant(string key, byte[]? proposed) => _writer.Use(db =>
    {
        if (proposed is not null)
        {
            db["INSERT OR IGNORE INTO constants VALUES (?, ?)"].With(key).With(proposed).Run();
        }

        return db["SELECT value FROM constants WHERE key = ?"].With(key).Rows(row => row.Bytes(0).ToArray()).SingleOrDefault();
    });

    internal override void Execute(string sql) => _writer.Transact(db => db.Script(sql));

    private protected override void Close()
    {
        _reader.Dispose();
        _writer.Dispose();
    }

    private static long VersionOf(Connection db) => db["PRAGMA user_version"].Rows(row => row.Integer(0))[0];

    private static void Migrate(Connection db)
    {
        for (var version = VersionOf(db); version < SchemaVersion; version++)
        {
            db.Script($"{SqliteSchema.Migrations[version]} PRAGMA user_version = {version + 1};");
        }
    }

    private void Verify(Connection db)
    {
        // SQLite would take an emptied file for a new database, and we would lease out addresses that are in use.
        if (db["PRAGMA application_id"].Rows(row => row.Integer(0))[0] != SqliteSchema.ApplicationId)
        {
            throw Damaged("it is empty or another program's");
        }

        if (VersionOf(db) is > SchemaVersion and var version)
        {
            throw TooNew(_path, version);
        }

        if (db["PRAGMA quick_check(1)"].Rows(row => row.Text(0)) is [not "ok" and var finding])
        {
            throw Damaged(finding?.ReplaceLineEndings(" "));
        }

        db.Script("PRAGMA journal_mode = WAL;");
    }

    private StorageException Explain(SqliteException e) => e.SqliteErrorCode switch
    {
        raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => Damaged(e.Message.TrimEnd('.')),
        raw.SQLITE_FULL => new($"The disk that holds {_path} is full. Free some space; service resumes by itself.", e),
        raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM =>
            new(
                $"The database {_path} cannot be opened for writing. "
                + "Check that its disk is not read-only and that this user owns it and its folder.",
                e),
        raw.SQLITE_BUSY => new($"Another program holds the database {_path} locked. End it.", e),
        _ => new($"The database {_path} failed: {e.Message} Check that its disk is sound, writable and not full.", e),
    };

    private StorageException Damaged(string? finding) => new(
        $"The database {_path} is damaged ({finding}) and has been left as it is. Move it and its -wal and -shm files away, then copy a "
        + "backup from 'ztp db backup' to its name; with no backup, ztp starts empty "
        + "and clients claim their addresses again as they renew.");
}
