using Npgsql;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>Statements with positional parameters, on one connection.</summary>
internal sealed class Session(NpgsqlConnection connection)
{
    /// <summary>For reading or rewriting whole tables, which takes longer than the few seconds that a lease may wait.</summary>
    public bool IsPatient { get; set; }

    public void Run(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    public List<T> Rows<T>(string sql, Func<NpgsqlDataReader, T> read, params object[] values)
    {
        using var command = Command(sql, values);
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public T Transact<T>(Func<T> work)
    {
        using var transaction = connection.BeginTransaction();
        var result = work();
        transaction.Commit();
        return result;
    }

    private NpgsqlCommand Command(string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.CommandTimeout = IsPatient ? 600 : command.CommandTimeout;
        Array.ForEach(values, value => command.Parameters.Add(new NpgsqlParameter { Value = value }));
        return command;
    }
}
