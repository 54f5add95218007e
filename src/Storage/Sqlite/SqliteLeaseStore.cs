using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>One process owns the file, so no change is ever refused.</summary>
internal sealed class SqliteLeaseStore(Connection writer, Connection reader, Func<byte[], byte[]> keepDuid) : ILeaseStore
{
    public IEnumerable<Lease> Load() => reader.Use(db => db["SELECT * FROM leases"].Rows(Read));

    public IReadOnlyList<LeaseRow> Commit(IReadOnlyList<LeaseChange> changes)
    {
        writer.Transact(db =>
        {
            var put = db["INSERT OR REPLACE INTO leases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"];
            var delete = db["DELETE FROM leases WHERE address = ?"];
            Span<byte> buffer = stackalloc byte[16];
            foreach (var change in changes)
            {
                change.Address.CopyTo(buffer);
                var address = buffer[..change.Address.Length];
                (change.After is { } lease ? Bind(put.With(address), lease) : delete.With(address)).Run();
            }

            // The server asks with an empty batch whether a failure is over.
            if (changes.Count == 0)
            {
                SqliteSchema.Probe(db);
            }
        });
        return [];
    }

    public Identifier ServerDuid(Identifier proposed) => new(keepDuid(proposed.Span.ToArray()));

    private static Statement Bind(Statement put, Lease lease) => put
        .With((long)lease.Type)
        .With(lease.PrefixLength)
        .With((long)lease.State)
        .With(lease.SubnetId)
        .With(lease.HardwareAddress.Span)
        .With(lease.HardwareType)
        .With(lease.HardwareSource)
        .With(lease.ClientId.Span)
        .With(lease.Iaid)
        .With(lease.LastTransaction)
        .With(lease.ValidLifetime)
        .With(lease.PreferredLifetime)
        .With(lease.Hostname)
        .With(lease.FqdnForward)
        .With(lease.FqdnReverse)
        .With(lease.UserContext)
        .With(lease.Owner)
        .With(lease.BelongsToMac);

    private static Lease Read(Statement row) => new()
    {
        Address = Address.From(row.Bytes(0)),
        Type = (LeaseType)row.Integer(1),
        PrefixLength = (byte)row.Integer(2),
        State = (LeaseState)row.Integer(3),
        SubnetId = (uint)row.Integer(4),
        HardwareAddress = new(row.Bytes(5)),
        HardwareType = (ushort)row.Integer(6),
        HardwareSource = (ushort)row.Integer(7),
        ClientId = new(row.Bytes(8)),
        Iaid = (uint)row.Integer(9),
        LastTransaction = row.Integer(10),
        ValidLifetime = (uint)row.Integer(11),
        PreferredLifetime = (uint)row.Integer(12),
        Hostname = row.Text(13) ?? "",
        FqdnForward = row.Integer(14) != 0,
        FqdnReverse = row.Integer(15) != 0,
        UserContext = row.Text(16),
        Owner = row.Text(17),
        BelongsToMac = row.Integer(18) != 0,
    };
}
