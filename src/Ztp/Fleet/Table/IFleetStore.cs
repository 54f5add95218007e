namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// Where switches, runs and timelines are kept. Reads may come from any thread; the rest comes from one writer.
/// Any member may throw <see cref="FleetStoreException"/>.
/// </summary>
public interface IFleetStore
{
    /// <summary>Other nodes write to it too.</summary>
    bool IsShared { get; }

    /// <summary>Random bytes made once for the site, which sign the tokens in DHCPv6 boot URLs.</summary>
    byte[] Secret { get; }

    /// <summary>Every switch on the first call; after that, those that may have changed since the call before.</summary>
    IReadOnlyList<StoredSwitch> ReadChanges();

    /// <summary>
    /// Stores the writes durably in one transaction, except those whose switch another node has changed meanwhile.
    /// </summary>
    /// <returns>What the store holds for each write that it refused.</returns>
    IReadOnlyList<StoredSwitch> Commit(IReadOnlyList<SwitchWrite> writes);

    /// <summary>Oldest first.</summary>
    IReadOnlyList<TimelineEntry> ReadTimeline(string id);

    /// <summary>Oldest first, each as it was when it last started or ended.</summary>
    IReadOnlyList<Run> ReadRuns(string id);

    byte[]? ReadContent(string sha256);

    /// <summary>Deletes the content that no kept run refers to.</summary>
    void Prune();
}

/// <param name="Record">Null if the switch has been forgotten.</param>
/// <param name="Revision">A stamp that differs with each write; 0 where there is no record.</param>
public sealed record StoredSwitch(string Id, SwitchRecord? Record, long Revision);

/// <summary>A switch's new record, with what has been added to its history.</summary>
/// <param name="Expected">The revision that the record was derived from.</param>
/// <param name="Entries">New ones, and repeats, which replace the entry with their number.</param>
/// <param name="Content">The bytes of the new runs' files, by SHA-256.</param>
public sealed record SwitchWrite(
    StoredSwitch Switch,
    long Expected,
    IReadOnlyList<TimelineEntry> Entries,
    IReadOnlyList<Run> Runs,
    IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Content)
{
    public const int KeptEntries = 500;
    public const int KeptRuns = 20;
}

/// <summary>The store cannot be read or written now. The message says why.</summary>
public sealed class FleetStoreException(string message, Exception? cause = null) : Exception(message, cause);
