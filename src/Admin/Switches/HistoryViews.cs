using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Switches;

/// <summary>One line of a timeline.</summary>
/// <param name="Count">How often it happened; repeats collapse into one entry.</param>
/// <param name="LastAt">When it happened last, if it repeated.</param>
public sealed record EntryView(
    int Number, DateTimeOffset At, string Kind, string Text, int Count, DateTimeOffset? LastAt, int? Run, Transfer? Transfer)
{
    internal static EntryView Of(TimelineEntry entry, bool mayQuote) => new(
        entry.Number,
        entry.At,
        entry.Kind.Kebab(),
        mayQuote ? entry.Text : ReadOnlyAccess.WithoutQuotations(entry.Text),
        entry.Count,
        entry.LastAt,
        entry.Run,
        entry.Transfer);
}

/// <summary>One attempt to provision a switch, and exactly what it was given.</summary>
public sealed record RunView(
    int Number,
    int Attempt,
    string Outcome,
    DateTimeOffset Started,
    DateTimeOffset? Ended,
    string? VersionBefore,
    string? VersionAfter,
    RunImage? Image,
    IReadOnlyList<RunFile> Files,
    IReadOnlyList<SectionResult> Sections)
{
    internal static RunView Of(Run run) => new(
        run.Number, run.Attempt, run.Outcome.Kebab(), run.Started, run.Ended,
        run.VersionBefore, run.VersionAfter, run.Image, run.Files, run.Sections);
}
