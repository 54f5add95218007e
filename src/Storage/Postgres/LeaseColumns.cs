using System.Buffers.Binary;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Npgsql;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>A lease as a row of the table, with its times moved by the clocks' offset.</summary>
internal static class LeaseColumns
{
    /// <summary>Each column after address, stamp and previous, with its values for a batch.</summary>
    private static readonly (string Name, Func<Lease[], long, Array> Values)[] Columns =
    [
        Column("type", lease => (short)lease.Type),
        Column("prefix_length", lease => (short)lease.PrefixLength),
        Column("state", lease => (short)lease.State),
        Column("subnet_id", lease => (long)lease.SubnetId),
        Column("hardware_address", lease => lease.HardwareAddress.Span.ToArray()),
        Column("hardware_type", lease => (int)lease.HardwareType),
        Column("hardware_source", lease => (int)lease.HardwareSource),
        Column("client_id", lease => lease.ClientId.Span.ToArray()),
        Column("iaid", lease => (long)lease.Iaid),
        ("last_transaction", (leases, offset) => Array.ConvertAll(leases, lease => lease.LastTransaction + offset)),
        Column("valid_lifetime", lease => (long)lease.ValidLifetime),
        Column("preferred_lifetime", lease => (long)lease.PreferredLifetime),

        // As bytes, since a client may send a NUL, which text cannot hold and which would fail the whole batch.
        Column("hostname", lease => Encoding.UTF8.GetBytes(lease.Hostname)),
        Column("fqdn_forward", lease => lease.FqdnForward),
        Column("fqdn_reverse", lease => lease.FqdnReverse),
        Column("user_context", lease => lease.UserContext),
        Column("owner", lease => lease.Owner),
        Column("belongs_to_mac", lease => lease.BelongsToMac),
    ];

    public static IReadOnlyList<string> Names { get; } = ["address", "stamp", "previous", .. Columns.Select(column => column.Name)];

    /// <summary>An array for each of <see cref="Names"/>.</summary>
    public static IEnumerable<object> Arrays(IReadOnlyList<LeaseChange> changes, long offset)
    {
        var leases = changes.Select(change => change.After ?? new Lease { Address = change.Address }).ToArray();
        return
        [
            changes.Select(change => change.Address.ToIPAddress()).ToArray(),
            changes.Select(change => Stamp(change.After, offset)).ToArray(),
            changes.Select(change => Stamp(change.Before, offset)).ToArray(),
            .. Columns.Select(column => column.Values(leases, offset)),
        ];
    }

    public static LeaseRow Read(NpgsqlDataReader row, long offset)
    {
        var address = Address.From(row.GetFieldValue<IPAddress>(0));
        return new(address, row.GetInt64(1) == 0 ? null : new()
        {
            Address = address,
            Type = (LeaseType)row.GetInt16(3),
            PrefixLength = (byte)row.GetInt16(4),
            State = (LeaseState)row.GetInt16(5),
            SubnetId = (uint)row.GetInt64(6),
            HardwareAddress = new(row.GetFieldValue<byte[]>(7)),
            HardwareType = (ushort)row.GetInt32(8),
            HardwareSource = (ushort)row.GetInt32(9),
            ClientId = new(row.GetFieldValue<byte[]>(10)),
            Iaid = (uint)row.GetInt64(11),
            LastTransaction = row.GetInt64(12) - offset,
            ValidLifetime = (uint)row.GetInt64(13),
            PreferredLifetime = (uint)row.GetInt64(14),
            Hostname = Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(15)),
            FqdnForward = row.GetBoolean(16),
            FqdnReverse = row.GetBoolean(17),
            UserContext = row.IsDBNull(18) ? null : row.GetString(18),
            Owner = row.IsDBNull(19) ? null : row.GetString(19),
            BelongsToMac = row.GetBoolean(20),
        });
    }

    /// <summary>A digest of who holds the address, how and until when; 0 for no row. It is stored, so its recipe must stay.</summary>
    private static long Stamp(Lease? lease, long offset)
    {
        if (lease is null)
        {
            return 0;
        }

        Span<byte> numbers = stackalloc byte[16];
        BinaryPrimitives.WriteInt64BigEndian(numbers, lease.LastTransaction + offset);
        BinaryPrimitives.WriteUInt32BigEndian(numbers[8..], lease.ValidLifetime);
        BinaryPrimitives.WriteUInt32BigEndian(numbers[12..], lease.Iaid);
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(
            [.. numbers, (byte)lease.State, (byte)lease.HardwareAddress.Length, .. lease.HardwareAddress.Span, .. lease.ClientId.Span],
            digest);
        return BinaryPrimitives.ReadInt64BigEndian(digest) | 1;
    }

    private static (string, Func<Lease[], long, Array>) Column<T>(string name, Converter<Lease, T> value) =>
        (name, (leases, _) => Array.ConvertAll(leases, value));
}
