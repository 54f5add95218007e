using System.Globalization;
using Npgsql;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>
/// Reads the rows of a table that other nodes have written since the last read. A counter would miss transactions that
/// commit out of order, so each row holds its transaction's id, and we ask for the ids that our last snapshot could not see.
/// </summary>
internal sealed class ChangeFeed(string table, string columns)
{
    private long _unseenFrom;
    private long[] _inProgress = [];

    /// <summary>Marks our own writes, which the feed leaves out.</summary>
    public long Writer { get; private set; } = Random.Shared.NextInt64();

    /// <summary>
    /// A commit that reported an error may have happened all the same, so from now on our earlier writes count as
    /// another's.
    /// </summary>
    public void DoubtLastWrite() => Writer = Random.Shared.NextInt64();

    public List<T> Read<T>(Session session, Func<NpgsqlDataReader, T> read)
    {
        // The text is "xmin:xmax:id,id". It is taken first, so a row may come twice but is never missed.
        var snapshot = session.Rows("SELECT pg_current_snapshot()::text", row => row.GetString(0))[0]
            .Split([':', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(id => long.Parse(id, CultureInfo.InvariantCulture))
            .ToArray();

        // Ids go back only when a standby that was behind has taken over; then everything is read again.
        var from = snapshot[1] < _unseenFrom ? 0 : _unseenFrom;
        session.IsPatient = from == 0;
        var rows = from == 0
            ? session.Rows($"SELECT {columns} FROM {table}", read)
            : session.Rows(
                $"SELECT {columns} FROM {table} WHERE (changed BETWEEN $1 AND $2 OR changed = ANY($3)) AND writer <> $4",
                read,
                from,
                snapshot[1] - 1,
                _inProgress,
                Writer);
        (_unseenFrom, _inProgress) = (snapshot[1], snapshot[2..]);
        return rows;
    }
}
