using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>One connection, used by one thread at a time, which keeps its statements prepared.</summary>
internal sealed class Connection : IDisposable
{
    /// <summary>Only another process, such as <c>ztp db import</c>, can hold the write lock against us.</summary>
    private const int BusyMilliseconds = 5_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Statement> _statements = new(ReferenceEqualityComparer.Instance);
    private readonly SqliteConnection _connection;
    private readonly Func<SqliteException, Exception> _explain;

    /// <param name="explain">Turns an error into what callers are to catch.</param>
    public Connection(string path, Func<SqliteException, Exception> explain)
    {
        _explain = explain;
        _connection =
            new(new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadWrite, Pooling = false }.ToString());
        try
        {
            Use(self =>
            {
                _connection.Open();
                raw.sqlite3_busy_timeout(_connection.Handle, BusyMilliseconds);

                // FULL syncs the log at every commit; with NORMAL, a power cut could take leases that were acknowledged.
                self.Script("PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216; PRAGMA temp_store = MEMORY;");
            });
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>The statement for a constant text, ready for its parameters.</summary>
    public Statement this[string sql] => _statements.GetValueOrDefault(sql) ?? (_statements[sql] = new(_connection.Handle!, sql));

    public T Use<T>(Func<Connection, T> work)
    {
        lock (_lock)
        {
            try
            {
                return work(this);
            }
            catch (SqliteException e)
            {
                throw _explain(e);
            }
        }
    }

    public void Use(Action<Connection> work) => Use(self =>
    {
        work(self);
        return true;
    });

    /// <summary>Does the work in one transaction, which is on disk when this returns.</summary>
    public void Transact(Action<Connection> work) => Use(self =>
    {
        self["BEGIN IMMEDIATE"].Run();
        try
        {
            work(self);
            self["COMMIT"].Run();
        }
        finally
        {
            // SQLite rolls back by itself after some errors, such as a full disk.
            if (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                raw.sqlite3_exec(_connection.Handle, "ROLLBACK");
            }
        }
    });

    public void Script(string sql) => SqliteException.ThrowExceptionForRC(raw.sqlite3_exec(_connection.Handle, sql), _connection.Handle);

    public void Dispose()
    {
        lock (_lock)
        {
            foreach (var statement in _statements.Values)
            {
                statement.Dispose();
            }

            _connection.Dispose();
        }
    }
}
