using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Storage.Postgres;
using ZtpAppliance.Storage.Sqlite;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage;

/// <summary>All that a site stores. Members throw <see cref="StorageException"/> unless their interface names another.</summary>
public abstract class Database : IDisposable
{
    /// <summary>The schema that this program writes. Both databases count alike.</summary>
    public const int SchemaVersion = 1;

    internal const string SecretKey = "site-secret";
    internal const string DuidKey = "server-duid";
    internal const string CopyingKey = "copy-in-progress";

    private protected Database()
    {
    }

    public abstract ILeaseStore Leases { get; }

    public abstract IFleetStore Fleet { get; }

    public abstract IReservationStore Reservations { get; }

    public abstract INodeRegistry Nodes { get; }

    /// <summary>Opens the database, creating or migrating its schema as needed.</summary>
    public static Database Open(DatabaseLocation location, TimeProvider time)
    {
        var database = OpenUnchecked(location, time);
        try
        {
            return database.Constant(CopyingKey, null) is null
                ? database
                : throw new StorageException($"The database {location} holds a copy that was broken off. Run 'ztp db copy' again.");
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>
    /// How far into each pool this node should search for free addresses, from 0 up to 1, to keep out of the others' way.
    /// </summary>
    public virtual double TakeAllocationOffset() => 0;

    /// <summary>Writes a consistent copy as a new SQLite file, while the site goes on serving.</summary>
    public abstract void Backup(string path);

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    internal static Database OpenUnchecked(DatabaseLocation location, TimeProvider time) => location is DatabaseLocation.File file
        ? new SqliteDatabase(file.Path)
        : new PostgresDatabase((DatabaseLocation.Server)location, time);

    /// <summary>Runs, in one transaction, statements that both databases understand.</summary>
    internal abstract void Execute(string sql);

    /// <summary>A value that is set once for the site: the stored one, or else <paramref name="proposed"/>, which is then kept.</summary>
    internal abstract byte[]? Constant(string key, byte[]? proposed);

    private protected abstract void Close();

    private protected static StorageException TooNew(string name, long version) => new(
        $"The database {name} has schema version {version}, and this program knows only up to {SchemaVersion}. "
        + "Run the newer ztp that wrote it.");
}

/// <summary>The database cannot do what was asked. The message is written for the operator.</summary>
public sealed class StorageException(string message, Exception? cause = null) : Exception(message, cause);
