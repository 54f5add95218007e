using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>
/// A prepared statement whose parameters are bound in order. It calls SQLite directly, because ADO.NET's binding by
/// name boxes every value, and this is on the path of every lease.
/// </summary>
internal sealed class Statement : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private int _bound;

    public Statement(sqlite3 database, string sql)
    {
        _database = database;
        Check(raw.sqlite3_prepare_v2(database, sql, out _statement));
    }

    public Statement With(long value) => Check(raw.sqlite3_bind_int64(_statement, ++_bound, value));

    public Statement With(bool value) => With(value ? 1 : 0);

    public Statement With(string? value) =>
        Check(value is null ? raw.sqlite3_bind_null(_statement, ++_bound) : raw.sqlite3_bind_text(_statement, ++_bound, value));

    public Statement With(ReadOnlySpan<byte> value) =>
        Check(value.IsEmpty ? raw.sqlite3_bind_zeroblob(_statement, ++_bound, 0) : raw.sqlite3_bind_blob(_statement, ++_bound, value));

    public Statement WithJson<T>(T value) => Check(raw.sqlite3_bind_text(_statement, ++_bound, StoredJson.Write(value)));

    public void Run()
    {
        try
        {
            Check(raw.sqlite3_step(_statement));
        }
        finally
        {
            Reset();
        }
    }

    public List<T> Rows<T>(Func<Statement, T> read)
    {
        try
        {
            List<T> rows = [];
            int result;
            while ((result = raw.sqlite3_step(_statement)) == raw.SQLITE_ROW)
            {
                rows.Add(read(this));
            }

            Check(result);
            return rows;
        }
        finally
        {
            Reset();
        }
    }

    public long Integer(int column) => raw.sqlite3_column_int64(_statement, column);

    public string? Text(int column) => raw.sqlite3_column_text(_statement, column).utf8_to_string();

    /// <summary>Valid until the next row.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => raw.sqlite3_column_blob(_statement, column);

    public T Json<T>(int column) => StoredJson.Read<T>(Bytes(column));

    public void Dispose() => _statement.Dispose();

    private void Reset()
    {
        raw.sqlite3_reset(_statement);
        _bound = 0;
    }

    private Statement Check(int result)
    {
        if (result is not (raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE))
        {
            _bound = 0;
            SqliteException.ThrowExceptionForRC(result, _database);
        }

        return this;
    }
}
