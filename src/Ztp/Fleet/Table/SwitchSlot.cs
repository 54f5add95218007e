using System.Collections.ObjectModel;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A switch's state has changed, and the change is stored. One node of a site sees each.</summary>
public sealed record StateChange(SwitchRecord Switch, SwitchState From, Verdict To, DateTimeOffset At);

/// <summary>One switch in memory: its record, and what the store does not have yet. Guarded by the table's lock.</summary>
internal sealed class SwitchSlot(string id)
{
    /// <summary>How far back a repeat is looked for: two ports and two families interleave their messages.</summary>
    private const int RepeatWindow = 8;

    private readonly List<TimelineEntry> _recent = [];
    private Backlog? _backlog;

    public string Id => id;

    public SwitchRecord? Record { get; private set; }

    /// <summary>The record that the index shows. It alone may be read without the lock.</summary>
    public SwitchRecord? Published
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    public long Revision { get; private set; }

    public bool IsSaved => _backlog is null;

    /// <summary>It is in the writer's queue.</summary>
    public bool IsQueued { get; set; }

    public IReadOnlyList<TimelineEntry> UnsavedEntries => _backlog?.Entries ?? [];

    /// <param name="replayable">Keep the change until it is stored, as another node may write first.</param>
    /// <returns>How many entries it noted. They are the last of <see cref="UnsavedEntries"/>.</returns>
    public int Apply(Action<SwitchEdit> change, DateTimeOffset now, bool replayable)
    {
        var before = Record ?? new() { Id = id, FirstSeen = now, LastSeen = now, AnnouncedAt = now };
        var edit = new SwitchEdit(before, now);
        change(edit);
        var announcement = edit.Passing || edit.Forget ? null : Announce(edit);
        if (ReferenceEquals(edit.Record, before) && edit.Entries.Count == 0 && !edit.Forget)
        {
            return 0;
        }

        var backlog = _backlog ??= new();
        backlog.Changes++;
        Record = edit.Forget ? null : Journal(edit, backlog);
        backlog.Runs.AddRange(edit.Runs);
        if (edit.Content is { } content)
        {
            backlog.Content.Add(content);
        }

        if (announcement is not null)
        {
            backlog.Announcements.Add(announcement);
        }

        if (replayable)
        {
            backlog.Replay.Add((change, now));
        }

        backlog.Trim();
        return edit.Entries.Count;
    }

    /// <summary>Takes the store's record, and applies to it the changes that are not stored yet.</summary>
    public void Rebase(StoredSwitch stored)
    {
        var replay = _backlog?.Replay ?? [];
        (Record, Revision, _backlog) = (stored.Record, stored.Revision, null);
        _recent.Clear();
        foreach (var (change, at) in replay)
        {
            Apply(change, at, replayable: true);
        }
    }

    /// <summary>What to commit now. The slot must not be <see cref="IsSaved"/>.</summary>
    public Attempt Prepare()
    {
        var backlog = _backlog!;
        var revision = Record is null ? 0 : Random.Shared.NextInt64(1, long.MaxValue);
        IReadOnlyDictionary<string, ReadOnlyMemory<byte>> content = backlog.Content.Count == 0
            ? ReadOnlyDictionary<string, ReadOnlyMemory<byte>>.Empty
            : backlog.Content.SelectMany(files => files).DistinctBy(file => file.Key).ToDictionary();
        return new(
            this,
            new(new(id, Record, revision), Revision, [.. backlog.Entries], [.. backlog.Runs], content),
            [.. backlog.Announcements],
            backlog.Changes);
    }

    /// <summary>Drops from the backlog what the attempt stored, and keeps what was added while it was under way.</summary>
    public void Acknowledge(Attempt attempt)
    {
        Revision = attempt.Write.Switch.Revision;
        var backlog = _backlog!;
        var later = backlog.Changes - attempt.Changes;
        if (later == 0)
        {
            _backlog = null;
            return;
        }

        backlog.Replay.RemoveRange(0, Math.Max(0, backlog.Replay.Count - later));
        backlog.Entries.RemoveAll(attempt.Write.Entries.Contains);
        backlog.Announcements.RemoveAll(attempt.Announcements.Contains);
        if (backlog.Runs.SequenceEqual(attempt.Write.Runs))
        {
            backlog.Runs.Clear();
            backlog.Content.Clear();
        }
    }

    private static StateChange? Announce(SwitchEdit edit)
    {
        var from = edit.Record.Announced;
        if (Verdict.StateOf(edit.Record, edit.Now) == from)
        {
            return null;
        }

        var verdict = Verdict.On(edit.Record, edit.Now);
        edit.Record = edit.Record with { Announced = verdict.State, AnnouncedAt = edit.Now };
        edit.Note(EntryKind.State, verdict.Obstacle is { } why ? $"{verdict.State.Name()}: {why.Reason}" : verdict.State.Name());
        return new(edit.Record, from, verdict, edit.Now);
    }

    private SwitchRecord Journal(SwitchEdit edit, Backlog backlog)
    {
        var last = edit.Record.LastEntry;
        foreach (var note in edit.Entries)
        {
            var index = _recent.FindIndex(old => old.Kind == note.Kind && old.Run == note.Run && old.Text == note.Text);
            if (index >= 0)
            {
                var repeat = _recent[index] = _recent[index] with { Count = _recent[index].Count + 1, LastAt = note.At };
                backlog.Entries.RemoveAll(entry => entry.Number == repeat.Number);
                backlog.Entries.Add(repeat);
                continue;
            }

            var fresh = note with { Number = ++last };
            backlog.Entries.Add(fresh);
            if (note.Kind is EntryKind.State or EntryKind.Operator or EntryKind.Run)
            {
                // What happens after a turning point is news, even if it has happened before.
                _recent.Clear();
            }
            else
            {
                _recent.Add(fresh);
                _recent.RemoveRange(0, Math.Max(0, _recent.Count - RepeatWindow));
            }
        }

        return last == edit.Record.LastEntry ? edit.Record : edit.Record with { LastEntry = last };
    }

    /// <param name="Changes">How many changes the backlog had taken when the write was prepared.</param>
    internal sealed record Attempt(SwitchSlot Slot, SwitchWrite Write, StateChange[] Announcements, int Changes);

    private sealed class Backlog
    {
        private const int MaxItems = 100;

        public int Changes { get; set; }

        public List<(Action<SwitchEdit> Change, DateTimeOffset At)> Replay { get; } = [];

        public List<TimelineEntry> Entries { get; } = [];

        public List<Run> Runs { get; } = [];

        public List<IReadOnlyDictionary<string, ReadOnlyMemory<byte>>> Content { get; } = [];

        public List<StateChange> Announcements { get; } = [];

        /// <summary>Bounds what piles up while the store is away; the oldest goes.</summary>
        public void Trim()
        {
            Keep(Replay, MaxItems);
            Keep(Entries, SwitchWrite.KeptEntries);
            Keep(Runs, 2 * SwitchWrite.KeptRuns);
            Keep(Content, SwitchWrite.KeptRuns);
            Keep(Announcements, MaxItems);
        }

        private static void Keep<T>(List<T> list, int most)
        {
            if (list.Count > most)
            {
                list.RemoveRange(0, list.Count - most);
            }
        }
    }
}
