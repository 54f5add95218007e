using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Storage.Sqlite;

internal sealed class SqliteReservationStore(Connection writer) : IReservationStore
{
    // One process owns the file, so no other node ever changes them.
    public event Action? Changed
    {
        add { }
        remove { }
    }

    public Task<IReadOnlyDictionary<string, string>> LoadAsync(Family family, CancellationToken cancellation) =>
        Task.Run<IReadOnlyDictionary<string, string>>(
            () => writer.Use(db => db["SELECT key, reservation FROM reservations WHERE family = ?"]
                .With((long)family)
                .Rows(row => (row.Text(0)!, row.Text(1)!))
                .ToDictionary()),
            cancellation);

    public Task PutAsync(Family family, string key, string json, CancellationToken cancellation) => Task.Run(
        () =>
            writer.Transact(db =>
                db["INSERT OR REPLACE INTO reservations VALUES (?, ?, ?)"].With((long)family).With(key).With(json).Run()),
        cancellation);

    public Task DeleteAsync(Family family, string key, CancellationToken cancellation) => Task.Run(
        () => writer.Transact(db => db["DELETE FROM reservations WHERE family = ? AND key = ?"].With((long)family).With(key).Run()),
        cancellation);
}
