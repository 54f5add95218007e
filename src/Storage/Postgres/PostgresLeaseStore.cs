using System.Net;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>Leases that any number of nodes write. A batch is one statement, and the database has the last word on each row.</summary>
internal sealed class PostgresLeaseStore(Sessions sessions, Func<byte[], byte[]> keepDuid, TimeProvider time) : ILeaseStore
{
    private static readonly string Names = string.Join(", ", LeaseColumns.Names);

    // In order of address, so that two nodes' batches cannot deadlock.
    private static readonly string Swap = $"""
        INSERT INTO leases ({Names}, writer)
        SELECT *, $1 FROM unnest({string.Join(", ", LeaseColumns.Names.Select((_, i) => $"${i + 2}"))}) ORDER BY 1
        ON CONFLICT (address) DO UPDATE
        SET {string.Join(", ", LeaseColumns.Names.Skip(1).Concat(["writer", "changed", "written"]).Select(name => $"{name} = excluded.{name}"))}
        WHERE leases.stamp = excluded.previous
        RETURNING address
        """;

    private readonly ChangeFeed _feed = new("leases", Names);
    private readonly DatabaseClock _clock = new(time);
    private bool _synchronized;

    public IEnumerable<Lease> Load() => ReadChangesByOthers().Select(row => row.Lease).OfType<Lease>();

    public IReadOnlyList<LeaseRow> ReadChangesByOthers() => sessions.Use(session =>
    {
        _clock.Synchronize(session);
        _synchronized = true;
        var offset = _clock.Offset();
        return _feed.Read(session, row => LeaseColumns.Read(row, offset));
    });

    public IReadOnlyList<LeaseRow> Commit(IReadOnlyList<LeaseChange> changes)
    {
        try
        {
            return sessions.Use(session => Commit(session, changes));
        }
        catch (StorageException)
        {
            _feed.DoubtLastWrite();
            _synchronized = false;
            throw;
        }
    }

    public Identifier ServerDuid(Identifier proposed) => new(keepDuid(proposed.Span.ToArray()));

    private List<LeaseRow> Commit(Session session, IReadOnlyList<LeaseChange> changes)
    {
        if (!_synchronized)
        {
            _clock.Synchronize(session);
            _synchronized = true;
        }

        var offset = _clock.Offset();
        var (nodeNow, databaseNow) = (time.GetUtcNow().ToUnixTimeSeconds(), _clock.Now);
        List<LeaseChange> timely =
        [
            .. changes.Where(change =>
                !EndsByTime(change, nodeNow) || change.Before!.Expires + offset + DatabaseClock.Tolerance <= databaseNow),
        ];
        var written = session.Rows(
            Swap, row => Address.From(row.GetFieldValue<IPAddress>(0)), [_feed.Writer, .. LeaseColumns.Arrays(timely, offset)]);
        if (written.Count == changes.Count)
        {
            return [];
        }

        List<Address> refused = [.. changes.Select(change => change.Address).Except(written)];
        var winners = session
            .Rows(
                $"SELECT {Names} FROM leases WHERE address = ANY($1)",
                row => LeaseColumns.Read(row, offset),
                [refused.ConvertAll(a => a.ToIPAddress()).ToArray()])
            .ToDictionary(row => row.Address, row => row.Lease);
        return refused.ConvertAll(address => new LeaseRow(address, winners.GetValueOrDefault(address)));
    }

    /// <summary>Whether the change takes a lease from its client because this node's clock says that it has run out.</summary>
    private static bool EndsByTime(LeaseChange change, long now) =>
        change.Before is { State: LeaseState.Leased } before
        && before.HasLapsed(now)
        && !(change.After is { State: LeaseState.Leased } after
            && (after.HardwareAddress, after.ClientId) == (before.HardwareAddress, before.ClientId));
}
