namespace ZtpAppliance.Ztp.Scanning;

/// <summary>Measures how long a listing has stayed the same.</summary>
internal sealed class QuietTimer(TimeProvider time)
{
    private long _seenAt;
    private TimeSpan _quietBefore;

    /// <summary>The last listing; null while the file or folder is not there.</summary>
    public Listing? Listing { get; private set; }

    /// <summary>Notes a listing, and says whether it differs from the last.</summary>
    /// <param name="atStart">
    /// Only at start-up are the files' own times believed. Later our clock counts, since a file server's may be wrong.
    /// </param>
    public bool Observe(Listing? listing, bool atStart)
    {
        if (listing == Listing)
        {
            return false;
        }

        (Listing, _seenAt, _quietBefore) = (listing, time.GetTimestamp(), TimeSpan.Zero);
        if (atStart && listing is { Entries.Length: > 0 } && time.GetUtcNow() - listing.Entries.Max(entry => entry.Stamp.Changed) is var age)
        {
            _quietBefore = age > TimeSpan.Zero ? age : TimeSpan.Zero;
        }

        return true;
    }

    public bool HasBeenQuietFor(TimeSpan settle) => _quietBefore + time.GetElapsedTime(_seenAt) >= settle;
}
