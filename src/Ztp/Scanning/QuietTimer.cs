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
        (var isSame, Listing) = (listing == Listing, listing);
        if (isSame)
        {
            return false;
        }

        (_seenAt, _quietBefore) = (time.GetTimestamp(), TimeSpan.Zero);
        if (atStart && listing is not null)
        {
            var age = time.GetUtcNow() - listing.Entries.Concat(listing.Folders).Max(entry => entry.Stamp.Changed);
            _quietBefore = age > TimeSpan.Zero ? age : TimeSpan.Zero;
        }

        return true;
    }

    public TimeSpan Quiet => _quietBefore + time.GetElapsedTime(_seenAt);
}
