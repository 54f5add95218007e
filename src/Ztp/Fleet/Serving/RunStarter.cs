using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>Starts runs, within the cap on image downloads.</summary>
internal sealed class RunStarter(SwitchTable table, TimeProvider time)
{
    /// <summary>A run that has not touched its image for this long gives up its place.</summary>
    internal static readonly TimeSpan PlaceKeptFor = TimeSpan.FromMinutes(2);

    /// <summary>A waiting switch asks about every ten seconds; one that has stopped leaves the queue.</summary>
    private static readonly TimeSpan QueuedFor = TimeSpan.FromSeconds(30);

    private static readonly Obstacle Held = new(Causes.Held, "An operator holds it.", "Let it go on with 'ztp release'.");

    private readonly Lock _admission = new();

    /// <summary>Makes the switch wait for its document.</summary>
    public static void Refuse(SwitchEdit edit, Obstacle obstacle)
    {
        edit.Note(EntryKind.Refusal, $"no document: {obstacle.Reason}");
        edit.Record = edit.Record with { Obstacle = obstacle, Booted = edit.Record.Booted ?? edit.Now };
    }

    public static Obstacle? HoldOn(SwitchRecord record) => record.Held ? Held : null;

    /// <summary>A profile that is held by its name also holds a switch that comes to it by MAC address, under another serial.</summary>
    public Obstacle? HoldOn(SwitchRecord record, Profile? profile) => HoldOn(record)
        ?? (profile?.Serial is { } name && table.Find(name) is { Held: true }
            ? new(Causes.Held, $"An operator holds its profile, {name}.", $"Let it go on with 'ztp release {name}'.")
            : null);

    /// <summary>Starts the run, keeps the one that has only just started, or makes the switch wait.</summary>
    public void Start(string id, RunDraft draft, int maxImageDownloads)
    {
        lock (_admission)
        {
            var queued = draft.Run.Image is not null && maxImageDownloads > 0 && Ahead(id) >= maxImageDownloads
                ? new Obstacle(
                    Causes.Queued,
                    $"It is queued for the image, since max-image-downloads is {maxImageDownloads}.",
                    "Nothing: it goes on when another switch has finished its download.")
                : null;
            table.Change(id, edit =>
            {
                if ((HoldOn(edit.Record) ?? queued) is { } obstacle)
                {
                    Refuse(edit, obstacle);
                }
                else
                {
                    Begin(edit, draft);
                }
            });
        }
    }

    private static void Begin(SwitchEdit edit, RunDraft draft)
    {
        edit.Record = edit.Record with { Obstacle = null, Booted = null };
        var previous = edit.Record.Run;
        if (previous is { Begun: false } && previous.IsOpen(edit.Now)
            && (previous.Fingerprint, previous.Server) == (draft.Run.Fingerprint, draft.Run.Server))
        {
            return;
        }

        if (previous is { Outcome: RunOutcome.Open })
        {
            edit.End(previous, RunOutcome.Superseded);
        }

        var isRetry = previous is { Outcome: not RunOutcome.Provisioned } && edit.Now - previous.LastActive < Verdict.InstallWithin;
        var run = draft.Run with
        {
            Number = (previous?.Number ?? 0) + 1,
            Attempt = isRetry ? previous!.Attempt + (previous.Begun ? 1 : 0) : 1,
            Started = edit.Now,
            LastActive = edit.Now,
        };
        edit.Set(run);
        edit.Runs.Add(run);
        edit.Content = draft.Content;
        var from = run.VersionBefore is null ? "" : $" on {run.VersionBefore}";
        edit.Note(EntryKind.Run, $"run {run.Number} started{from}: {string.Join(", ", run.Outstanding())}", run);
    }

    /// <summary>How many other switches are downloading an image, are about to, or have been queued for longer.</summary>
    private int Ahead(string id)
    {
        var now = time.GetUtcNow();
        var self = table.Find(id);
        if (self is not null && HasPlace(self))
        {
            return 0;
        }

        var since = self is { Obstacle.Cause: Causes.Queued, Booted: { } booted } ? booted : DateTimeOffset.MaxValue;
        return table.All.Count(other => other.Id != id
            && (HasPlace(other) || (other.Obstacle?.Cause == Causes.Queued && now - other.Asked < QueuedFor && other.Booted < since)));

        bool HasPlace(SwitchRecord record) =>
            record is { Obstacle: null, Run: { Outcome: RunOutcome.Open, Image.Delivered: false } run }
                && now - run.LastActive < PlaceKeptFor;
    }
}
