using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>Each change also writes a new random revision, by which the other nodes notice it.</summary>
internal sealed class PostgresReservationStore(Sessions sessions) : IReservationStore
{
    private const string Revise = """
        INSERT INTO constants VALUES ('reservations-revision', uuid_send(gen_random_uuid()))
        ON CONFLICT (key) DO UPDATE SET value = excluded.value
        """;

    private string? _revision;

    public event Action? Changed;

    public Task<IReadOnlyDictionary<string, string>> LoadAsync(Family family, CancellationToken cancellation) =>
        Task.Run<IReadOnlyDictionary<string, string>>(() => Load(family), cancellation);

    public Task PutAsync(Family family, string key, string json, CancellationToken cancellation) => Task.Run(
        () => sessions.Run(
            $"""
            WITH put AS (
                INSERT INTO reservations VALUES ($1, $2, $3) ON CONFLICT (family, key) DO UPDATE SET reservation = excluded.reservation)
            {Revise}
            """,
            (short)family,
            key,
            json),
        cancellation);

    public Task DeleteAsync(Family family, string key, CancellationToken cancellation) => Task.Run(
        () => sessions.Run($"WITH gone AS (DELETE FROM reservations WHERE family = $1 AND key = $2) {Revise}", (short)family, key),
        cancellation);

    /// <summary>Raises <see cref="Changed"/> if the revision is not the one seen last.</summary>
    public void Poll(Session session)
    {
        var revision = session.Rows(
            "SELECT value::text FROM constants WHERE key = 'reservations-revision'", row => row.GetString(0)).SingleOrDefault();
        if (Interlocked.Exchange(ref _revision, revision) != revision)
        {
            Changed?.Invoke();
        }
    }

    private Dictionary<string, string> Load(Family family)
    {
        const string Select = "SELECT key, reservation FROM reservations WHERE family = $1";
        try
        {
            return sessions.Use(session => session.Rows(Select, row => (row.GetString(0), row.GetString(1)), (short)family)).ToDictionary();
        }
        catch (StorageException)
        {
            // The change that led here has not been taken in, so the next poll announces it again.
            _revision = null;
            throw;
        }
    }
}
