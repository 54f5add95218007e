namespace ZtpAppliance.Storage.Postgres;

/// <summary>
/// Leases are stored in the database's time and shown to the DHCP server in this node's, so a node whose clock is wrong
/// neither ends another's leases early nor writes its own too short.
/// </summary>
internal sealed class DatabaseClock(TimeProvider time)
{
    /// <summary>How far, in seconds, the offset in use may be from the true one. A lease is kept this much beyond its end.</summary>
    public const int Tolerance = 2;

    private double _read;
    private long _readAt;
    private long _offset;

    /// <summary>The database's Unix time, carried on by a clock that cannot jump.</summary>
    public double Now => _read + time.GetElapsedTime(_readAt).TotalSeconds;

    public void Synchronize(Session session) =>
        (_read, _readAt) =
            (session.Rows("SELECT extract(epoch FROM clock_timestamp())::float8", row => row.GetDouble(0))[0], time.GetTimestamp());

    /// <summary>The seconds to add to this node's time. It is 0 while the clocks agree, and does not flutter.</summary>
    public long Offset()
    {
        var actual = Now - (time.GetUtcNow().ToUnixTimeMilliseconds() / 1000.0);
        return Math.Abs(actual - _offset) < Tolerance ? _offset : _offset = (long)Math.Round(actual);
    }
}
