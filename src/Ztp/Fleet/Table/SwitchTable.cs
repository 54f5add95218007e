using Microsoft.Extensions.Logging;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// Every switch that has appeared. A change shows at once and is written behind, so that DHCP never waits for the
/// timeline; whoever needs one to be durable awaits <see cref="Save"/>.
/// </summary>
public sealed partial class SwitchTable : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Queue<SwitchSlot> _unsaved = new();
    private readonly IFleetStore _store;
    private readonly TimeProvider _time;
    private readonly Func<SwitchRecord, Profile?> _profileOf;
    private readonly FleetWriter _writer;
    private readonly ILogger _log;
    private long _version;
    private int _arrivals;

    /// <param name="profileOf">The profile that claims a switch, which keeps it from being evicted.</param>
    /// <exception cref="FleetStoreException">The store cannot be read.</exception>
    public SwitchTable(IFleetStore store, Func<SwitchRecord, Profile?> profileOf, TimeProvider time, ILogger<SwitchTable> log)
    {
        (_store, _profileOf, _time, _log) = (store, profileOf, time, log);
        Adopt(store.ReadChanges());
        _writer = new(this, store, log);
    }

    /// <summary>Raised on the writer's thread; a handler must not block or throw.</summary>
    public event Action<StateChange>? StateChanged;

    /// <summary>Grows with every change, so that a watcher can tell whether to look again.</summary>
    public long Version => Volatile.Read(ref _version);

    /// <summary>Why the store cannot be written, while that is so.</summary>
    public string? Fault => _writer.Fault;

    /// <summary>Other nodes change it too.</summary>
    public bool IsShared => _store.IsShared;

    public IEnumerable<SwitchRecord> All => Index.All;

    internal SwitchIndex Index { get; } = new();

    internal bool HasUnsaved
    {
        get
        {
            lock (_lock)
            {
                return _unsaved.Count > 0;
            }
        }
    }

    /// <summary>A switch by its serial or id, in any case.</summary>
    public SwitchRecord? Find(string id) => Index.ById(id);

    /// <summary>The switch that a port was last seen in.</summary>
    public SwitchRecord? FindByPort(string portId) => Index.ByPort(portId);

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<TimelineEntry> Timeline(string id)
    {
        if (Find(id) is not { } record)
        {
            return [];
        }

        // Taken before the read, so that an entry which is stored in between is in one of the two.
        TimelineEntry[] unsaved;
        lock (_lock)
        {
            unsaved = [.. Index.FindSlot(id)?.UnsavedEntries ?? []];
        }

        // Higher numbers are left from before the switch was forgotten and came back.
        var stored = _store.ReadTimeline(record.Id).Where(entry => entry.Number <= record.LastEntry);
        return [.. unsaved.Concat(stored).DistinctBy(entry => entry.Number).OrderBy(entry => entry.Number)];
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Run> Runs(string id) => Find(id) is { Run: { } latest } record
        ? [.. _store.ReadRuns(record.Id).Where(run => run.Number < latest.Number), latest]
        : [];

    /// <summary>The bytes that a run was given as this file; null once the run is no longer kept.</summary>
    /// <remarks>While a shared store is known to be away this fails at once, so that a rack's requests do not each hold a thread.</remarks>
    public byte[]? Content(RunFile file) =>
        IsShared && Fault is { } fault ? throw new FleetStoreException(fault) : _store.ReadContent(file.Sha256);

    /// <summary>Completes when the changes of other nodes, as of now, are in the table. It does not fail.</summary>
    public Task CatchUp() => _store.IsShared ? _writer.CatchUp() : Task.CompletedTask;

    public void Dispose() => _writer.Dispose();

    /// <summary>The switch whose latest run has this token, even if another node has only just started it.</summary>
    internal async ValueTask<SwitchRecord?> FindByRun(string token)
    {
        if (Index.ByRun(token) is null)
        {
            await CatchUp();
        }

        return Index.ByRun(token) is { } record && record.Run?.Token == token ? record : null;
    }

    /// <summary>Applies a change to a switch, which starts from an empty record if it is new.</summary>
    internal SwitchRecord? Change(string id, Action<SwitchEdit> change)
    {
        lock (_lock)
        {
            var slot = Index.SlotOf(id);
            var isNew = slot.Record is null;
            var record = Apply(slot, change);
            if (isNew && ++_arrivals % Strangers.CheckEvery == 0)
            {
                foreach (var stranger in Strangers.Surplus(Strangers.Among(All, _profileOf)))
                {
                    Apply(Index.SlotOf(stranger.Id), static edit => edit.Forget = true);
                }
            }

            return record;
        }
    }

    /// <summary>Takes a port from the switch that had it. One that was known by that port alone is forgotten.</summary>
    /// <returns>That switch as it was, unless it is <paramref name="id"/> itself.</returns>
    internal SwitchRecord? MovePort(string portId, string id)
    {
        if (FindByPort(portId) is not { } previous || previous.Id == id)
        {
            return null;
        }

        Change(previous.Id, edit =>
        {
            edit.Forget = edit.Record is { Serial: null, Run: null }
                || (edit.Record is { Held: false, Ports.Length: 1 } && edit.Record.HasToldNothing());
            edit.Record = edit.Record with { Ports = edit.Record.Ports.RemoveAll(port => port.Id == portId) };
            edit.Note(EntryKind.Dhcp, $"{portId} now belongs to {id}");
        });
        if (previous.Held && (previous.Serial is null || previous.HasToldNothing()))
        {
            // It is the same switch, which has only now told its serial.
            Change(id, static edit => edit.Record = edit.Record with { Held = true });
        }

        return previous;
    }

    /// <summary>Completes when the switch's changes so far are durable.</summary>
    /// <exception cref="FleetStoreException">They are not; they stay in memory and are tried again.</exception>
    internal Task Save(string id) => _writer.Save(id);

    internal void Adopt(IReadOnlyList<StoredSwitch> changes)
    {
        lock (_lock)
        {
            foreach (var stored in changes.Where(stored => stored.Revision != (Index.FindSlot(stored.Id)?.Revision ?? 0)))
            {
                var slot = Index.SlotOf(stored.Id);
                slot.Rebase(stored);
                Publish(slot);
            }
        }
    }

    /// <summary>The writes for these switches, leaving out those with nothing to store.</summary>
    internal List<SwitchSlot.Attempt> Prepare(IEnumerable<string> ids)
    {
        lock (_lock)
        {
            return [.. ids.Select(Index.FindSlot).Distinct().Where(slot => slot is { IsSaved: false }).Select(slot => slot!.Prepare())];
        }
    }

    /// <summary>The switches that have waited longest to be stored.</summary>
    internal List<string> TakeUnsaved(int most)
    {
        List<string> ids = [];
        lock (_lock)
        {
            while (ids.Count < most && _unsaved.TryDequeue(out var slot))
            {
                slot.IsQueued = false;
                ids.Add(slot.Id);
            }
        }

        return ids;
    }

    /// <param name="refused">The store's answer; null if the commit failed as a whole.</param>
    internal void Settle(List<SwitchSlot.Attempt> attempts, IReadOnlyList<StoredSwitch>? refused)
    {
        List<StateChange> announcements = [];
        lock (_lock)
        {
            foreach (var attempt in attempts)
            {
                if (refused?.FirstOrDefault(stored => stored.Id == attempt.Slot.Id) is { } winner)
                {
                    attempt.Slot.Rebase(winner);
                }
                else if (refused is not null)
                {
                    attempt.Slot.Acknowledge(attempt);
                    announcements.AddRange(attempt.Announcements);
                }

                Publish(attempt.Slot);
            }
        }

        announcements.ForEach(change => StateChanged?.Invoke(change));
    }

    private SwitchRecord? Apply(SwitchSlot slot, Action<SwitchEdit> change)
    {
        var wasIdle = _unsaved.Count == 0;
        var lastEntry = slot.Record?.LastEntry ?? 0;
        var notes = slot.Apply(change, _time.GetUtcNow(), _store.IsShared);
        Publish(slot);
        var unsaved = slot.UnsavedEntries;
        for (var i = Math.Max(0, unsaved.Count - notes); i < unsaved.Count; i++)
        {
            if (unsaved[i] is var entry && entry.Number > lastEntry)
            {
                LogEntry(_log, entry.Kind == EntryKind.Dhcp ? LogLevel.Debug : LogLevel.Information, slot.Id, entry.Text);
            }
        }

        if (wasIdle && _unsaved.Count > 0)
        {
            _writer.Wake();
        }

        return slot.Record;
    }

    private void Publish(SwitchSlot slot)
    {
        if (!ReferenceEquals(slot.Published, slot.Record))
        {
            Index.Publish(slot);
            Interlocked.Increment(ref _version);
        }

        if (slot is { IsSaved: false, IsQueued: false })
        {
            slot.IsQueued = true;
            _unsaved.Enqueue(slot);
        }
        else if (slot is { IsSaved: true, Record: null })
        {
            Index.Drop(slot);
        }
    }

    [LoggerMessage(Message = "{Serial}: {Entry}")]
    private static partial void LogEntry(ILogger log, LogLevel level, string serial, string entry);
}
