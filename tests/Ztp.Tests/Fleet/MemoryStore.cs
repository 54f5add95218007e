using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Ztp.Tests.Fleet;

/// <summary>A shared store in memory. It keeps everything, and tells of every switch at each read.</summary>
internal sealed class MemoryStore : IFleetStore
{
    private readonly Dictionary<string, StoredSwitch> _switches = [];
    private readonly Dictionary<(string, int), TimelineEntry> _entries = [];
    private readonly Dictionary<(string, int), Run> _runs = [];
    private readonly Dictionary<string, byte[]> _content = [];

    public bool IsShared => true;

    public byte[] Secret { get; } = new byte[32];

    public bool IsAway { get; set; }

    /// <summary>While set, reads find nothing new, so that nodes write from stale records.</summary>
    public bool HidesChanges { get; set; }

    public IReadOnlyList<StoredSwitch> ReadChanges() => Use<IReadOnlyList<StoredSwitch>>(() => HidesChanges ? [] : [.. _switches.Values]);

    public IReadOnlyList<StoredSwitch> Commit(IReadOnlyList<SwitchWrite> writes) => Use(() =>
    {
        List<StoredSwitch> refused = [];
        foreach (var write in writes)
        {
            var id = write.Switch.Id;
            if (_switches.GetValueOrDefault(id, new(id, null, 0)) is var held && held.Revision != write.Expected)
            {
                refused.Add(held);
                continue;
            }

            _switches[id] = write.Switch;
            write.Entries.ToList().ForEach(entry => _entries[(id, entry.Number)] = entry);
            write.Runs.ToList().ForEach(run => _runs[(id, run.Number)] = run);
            write.Content.ToList().ForEach(content => _content[content.Key] = content.Value.ToArray());
        }

        return refused;
    });

    public IReadOnlyList<TimelineEntry> ReadTimeline(string id) => RowsOf(_entries, id);

    public IReadOnlyList<Run> ReadRuns(string id) => RowsOf(_runs, id);

    public byte[]? ReadContent(string sha256) => Use(() => _content.GetValueOrDefault(sha256));

    public void Prune()
    {
    }

    private List<T> RowsOf<T>(Dictionary<(string, int), T> table, string id) =>
        Use(() => table.Where(row => row.Key.Item1 == id).OrderBy(row => row.Key.Item2).Select(row => row.Value).ToList());

    private T Use<T>(Func<T> work)
    {
        lock (_switches)
        {
            return IsAway ? throw new FleetStoreException("The store is away.") : work();
        }
    }
}
