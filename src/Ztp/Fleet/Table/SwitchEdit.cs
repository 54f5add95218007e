namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// One change to one switch in the making. A change is a function of this alone, because it is applied again to the
/// newer record when another node has written first.
/// </summary>
internal sealed class SwitchEdit(SwitchRecord record, DateTimeOffset now)
{
    public SwitchRecord Record { get; set; } = record;

    public DateTimeOffset Now => now;

    public List<TimelineEntry> Entries { get; } = [];

    /// <summary>Runs that started or ended, for the history.</summary>
    public List<Run> Runs { get; } = [];

    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>>? Content { get; set; }

    /// <summary>The state is about to change again, so this one is announced only if it lasts.</summary>
    public bool Passing { get; set; }

    /// <summary>The switch and its history are to be deleted.</summary>
    public bool Forget { get; set; }

    public void Note(EntryKind kind, string text, Run? run = null, Transfer? transfer = null) =>
        Entries.Add(new(kind, text) { At = now, Run = run?.Number, Transfer = transfer });

    /// <summary>The latest run, if it is the one with this token.</summary>
    public Run? RunOf(string? token) => Record.Run is { } run && run.Token == token ? run : null;

    /// <summary>The switch itself was heard from.</summary>
    public void Seen(string? serial, string? product) =>
        Record = Record with { Serial = serial ?? Record.Serial, Product = product ?? Record.Product, LastSeen = now };

    public void Set(Run run) => Record = Record with { Run = run };

    public void End(Run run, RunOutcome outcome)
    {
        run = run with { Outcome = outcome, Ended = now };
        Set(run);
        Runs.Add(run);
    }
}
