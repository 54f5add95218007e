using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>The pool of connections, which come back by themselves after a restart, a failover or a partition.</summary>
internal sealed class Sessions : IDisposable
{
    // A commit that is not flushed could lose an acknowledged lease; stronger settings of the server are kept.
    // The timeout frees the locks of a node that is cut off in the middle of a transaction.
    private const string Setup = """
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
        SET default_transaction_isolation = 'read committed';
        SET idle_in_transaction_session_timeout = '10s';
        SET jit = off;
        """;

    private readonly NpgsqlDataSource _source;

    public Sessions(DatabaseLocation.Server location)
    {
        Name = location.ToString();
        _source = new NpgsqlDataSourceBuilder(location.ConnectionString)
            .UsePhysicalConnectionInitializer(
                connection => new Session(connection).Run(Setup), _ => throw new NotSupportedException("Sessions are synchronous."))
            .Build();
    }

    public string Name { get; }

    public T Use<T>(Func<Session, T> work)
    {
        try
        {
            using var connection = _source.OpenConnection();
            return work(new(connection));
        }
        catch (Exception e) when (e is NpgsqlException or TimeoutException or IOException or SocketException or AuthenticationException
            or UnauthorizedAccessException or CryptographicException or InvalidOperationException)
        {
            // The pool's other connections are probably dead too, and each would cost a caller its turn.
            _source.Clear();
            throw Explain(e);
        }
    }

    public void Run(string sql, params object[] values) => Use(session =>
    {
        session.Run(sql, values);
        return true;
    });

    public void Dispose() => _source.Dispose();

    private StorageException Explain(Exception e) => e switch
    {
        PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } =>
            new($"The database {Name} does not exist. Create it with 'createdb --owner USER NAME'.", e),
        PostgresException { SqlState: PostgresErrorCodes.InvalidPassword or PostgresErrorCodes.InvalidAuthorizationSpecification } refusal =>
            new(
                $"The database {Name} refuses us: {refusal.MessageText}. "
                + "Check the user, pg_hba.conf, and the password in PGPASSWORD or the passfile.",
                e),
        PostgresException { IsTransient: false } fault => new($"The database {Name} answers: {fault.MessageText}.", e),
        _ =>
            new(
                $"The database {Name} cannot be reached: "
                + $"{(e as PostgresException)?.MessageText ?? e.GetBaseException().Message.TrimEnd('.')}.",
                e),
    };
}
