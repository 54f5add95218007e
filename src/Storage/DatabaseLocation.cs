using Npgsql;
using ZtpAppliance.Storage.Postgres;

namespace ZtpAppliance.Storage;

/// <summary>The value of <c>database</c> in ztp.yaml. Its text never shows a password.</summary>
public abstract record DatabaseLocation
{
    /// <summary>A PostgreSQL URL, or else the path of an SQLite file.</summary>
    /// <param name="folder">Where a relative path starts.</param>
    /// <exception cref="FormatException">The message is a clause that says what is wrong, without repeating the text.</exception>
    public static DatabaseLocation Parse(string text, string folder) => text.Split("://", 2) switch
    {
        ["postgresql" or "postgres", _] => new Server(PostgresUrl.Parse(text, folder).ConnectionString),
        [{ Length: > 0 } path] when !path.Contains('\0') => new File(Path.GetFullPath(path, folder)),
        _ => throw new FormatException("it is neither a path nor a postgresql:// URL"),
    };

    /// <param name="Path">The full path of an SQLite file.</param>
    public sealed record File(string Path) : DatabaseLocation
    {
        public override string ToString() => Path;
    }

    /// <summary>A PostgreSQL server, or several of which one is the primary.</summary>
    internal sealed record Server(string ConnectionString) : DatabaseLocation
    {
        public override string ToString()
        {
            var parts = new NpgsqlConnectionStringBuilder(ConnectionString);
            return $"postgresql://{parts.Username}{(parts.Username is null ? "" : "@")}{parts.Host}/{parts.Database}";
        }
    }
}
