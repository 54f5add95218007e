using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>What one syslog line says of a run.</summary>
/// <param name="Outcome">The end of the run, if the line tells it.</param>
internal sealed record SyslogWord(SectionResult? Section, RunOutcome Outcome = RunOutcome.Open);

/// <summary>Reads the two texts in which a switch tells how it fares. Only names of a strict form are taken from them.</summary>
internal static partial class StatusText
{
    public const int MaxSections = 64;
    public const string InProgress = "in-progress";

    private const string Name = "(?<name>[A-Za-z0-9][A-Za-z0-9_.-]{0,79})";

    /// <summary>The finished stages in the output of <c>nv show system ztp</c>.</summary>
    public static IEnumerable<SectionResult> Stages(string text) => Stage().Matches(text).Take(MaxSections).Select(row => new SectionResult(
        row.Groups["name"].Value,
        row.Value.Contains(" failed", StringComparison.OrdinalIgnoreCase) ? "failed" : "success",
        row.Groups["ignored"].Value.Equals("yes", StringComparison.OrdinalIgnoreCase)));

    /// <summary>The date's form varies and the tag is not documented, so a line is matched on its text alone.</summary>
    public static SyslogWord? Syslog(string line)
    {
        var match = SyslogLine().Match(line);
        var name = match.Groups["name"].Value;
        return match switch
        {
            { Success: false } => null,
            _ when match.Groups["started"].Success => new(new(name, InProgress)),
            _ when match.Groups["result"].Success => new(new(name, match.Groups["result"].Value.ToLowerInvariant())),
            _ when match.Groups["failed"].Success => new(name == "" ? null : new(name, "failed"), RunOutcome.Failed),
            _ => new(null, RunOutcome.Provisioned),
        };
    }

    [GeneratedRegex(
        @"^[ \t]*" + Name + @"[ \t]+(?:success|failed)[ \t]+(?<ignored>yes|no)\b.*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Stage();

    [GeneratedRegex(
        "(?<started>Processing configuration section " + Name + " at )"
        + "|Processed Configuration section " + Name + " with result (?<result>SUCCESS|FAILED|SUSPEND)"
        + "|(?<failed>ZTP failed at (?:.{0,60} as configuration section " + Name + " FAILED)?)"
        + "|ZTP successfully completed at ",
        RegexOptions.IgnoreCase)]
    private static partial Regex SyslogLine();
}
