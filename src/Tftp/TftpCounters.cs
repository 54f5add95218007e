namespace ZtpAppliance.Tftp;

/// <summary>Totals since the server started. Each request ends as completed, failed or refused.</summary>
public sealed class TftpCounters
{
    private readonly Func<int> _active;
    private long _requests;
    private long _completed;
    private long _failed;
    private long _refused;
    private long _busy;
    private long _malformed;
    private long _retransmits;
    private long _bytesSent;

    internal TftpCounters(Func<int> active) => _active = active;

    /// <summary>Transfers under way now.</summary>
    public int Active => _active();

    /// <summary>Requests taken up, not counting repeats.</summary>
    public long Requests => Volatile.Read(ref _requests);

    public long Completed => Volatile.Read(ref _completed);

    public long Failed => Volatile.Read(ref _failed);

    public long Refused => Volatile.Read(ref _refused);

    /// <summary>Requests left unanswered, for the client to repeat, because the cap on transfers was reached.</summary>
    public long Busy => Volatile.Read(ref _busy);

    /// <summary>Datagrams to the listening port that were no request, or were sent to everyone.</summary>
    public long Malformed => Volatile.Read(ref _malformed);

    public long Retransmits => Volatile.Read(ref _retransmits);

    /// <summary>Bytes of content that clients have acknowledged.</summary>
    public long BytesSent => Volatile.Read(ref _bytesSent);

    internal void CountRequest() => Interlocked.Increment(ref _requests);

    internal void CountCompleted() => Interlocked.Increment(ref _completed);

    internal void CountFailed() => Interlocked.Increment(ref _failed);

    internal void CountRefused() => Interlocked.Increment(ref _refused);

    internal void CountBusy() => Interlocked.Increment(ref _busy);

    internal void CountMalformed() => Interlocked.Increment(ref _malformed);

    internal void CountRetransmit() => Interlocked.Increment(ref _retransmits);

    internal void CountBytes(long bytes) => Interlocked.Add(ref _bytesSent, bytes);
}
