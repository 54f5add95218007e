using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage;

/// <summary>What both databases' fleet stores share: the rule of retention, and the exception that callers expect.</summary>
internal abstract class FleetStore : IFleetStore
{
    public abstract bool IsShared { get; }

    public abstract byte[] Secret { get; }

    public IReadOnlyList<StoredSwitch> ReadChanges() => Guard(Changes);

    public IReadOnlyList<StoredSwitch> Commit(IReadOnlyList<SwitchWrite> writes) => Guard(() => Write(writes));

    public IReadOnlyList<TimelineEntry> ReadTimeline(string id) => Guard(() => Timeline(id));

    public IReadOnlyList<Run> ReadRuns(string id) => Guard(() => Runs(id));

    public byte[]? ReadContent(string sha256) => Guard(() => Content(sha256));

    public void Prune() => Guard(() =>
    {
        DeleteUnusedContent();
        return true;
    });

    /// <summary>The numbers of the oldest entry and run that stay after this write. A forgotten switch keeps none.</summary>
    protected static (int Entry, int Run) FirstKept(SwitchWrite write) => write.Switch.Record is { } record
        ? (record.LastEntry - SwitchWrite.KeptEntries + 1, (record.Run?.Number ?? 0) - SwitchWrite.KeptRuns + 1)
        : (int.MaxValue, int.MaxValue);

    protected abstract IReadOnlyList<StoredSwitch> Changes();

    protected abstract IReadOnlyList<StoredSwitch> Write(IReadOnlyList<SwitchWrite> writes);

    protected abstract IReadOnlyList<TimelineEntry> Timeline(string id);

    protected abstract IReadOnlyList<Run> Runs(string id);

    protected abstract byte[]? Content(string sha256);

    protected abstract void DeleteUnusedContent();

    public static T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (StorageException e)
        {
            throw new FleetStoreException(e.Message, e);
        }
    }
}
