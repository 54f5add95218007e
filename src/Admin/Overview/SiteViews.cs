using ZtpAppliance.Admin.Api;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Admin.Overview;

/// <summary>Something that <c>ztp check</c> would report.</summary>
/// <param name="Message">Null for the read-only token, as is the fix, since both may quote the file.</param>
/// <param name="Switches">The first few of the profiles that it concerns, out of <paramref name="SwitchCount"/>.</param>
public sealed record ProblemView(
    string Severity, string Place, string Rule, string? Message, string? Fix, string[] Switches, int SwitchCount)
{
    private const int NamedSwitches = 5;

    internal static ProblemView Of(Finding finding, bool mayQuote) => new(
        finding.Problem.Severity.Kebab(),
        finding.Problem.Place.ToString(),
        finding.Problem.Rule,
        mayQuote ? finding.Problem.Message : null,
        mayQuote ? finding.Problem.Fix : null,
        [.. finding.Switches.Take(NamedSwitches)],
        finding.Switches.Count);
}

/// <summary>A file in images/.</summary>
/// <param name="State">copying, verifying, verified, unverified or broken.</param>
/// <param name="Profiles">How many profiles install it.</param>
public sealed record ImageView(
    string Name, string? Version, string State, long Size, DateTimeOffset Modified, string? Sha256, string? Problem, int Profiles)
{
    internal static ImageView Of(SiteImage image, int profiles) => new(
        image.Name,
        image.Version,
        image.State.Kebab(),
        image.Size,
        image.Modified,
        image.Sha256,
        image.Problem is { } problem ? $"{problem.Message} {problem.Fix}" : null,
        profiles);
}

/// <summary>One appliance of the site.</summary>
/// <param name="Self">It is the one that answered.</param>
/// <param name="Health">healthy, unhealthy or down.</param>
/// <param name="SiteDigest">Equal on nodes whose profiles and images are.</param>
/// <param name="Warnings">How it differs from the node that answered.</param>
public sealed record NodeView(
    string Name, bool Self, string Version, string Health, DateTimeOffset Started,
    long SilentSeconds, string SiteDigest, string[] Problems, string[] Warnings)
{
    internal static NodeView Of(NodeStatus node) => new(
        node.Report.Name,
        node.IsSelf,
        node.Report.Version,
        node.Health.Kebab(),
        node.Report.Started,
        (long)node.Age.TotalSeconds,
        node.Report.SiteDigest,
        [.. node.Report.Problems],
        [.. node.Warnings]);
}

/// <summary>The appliance at a glance.</summary>
/// <param name="States">How many switches are in each state.</param>
/// <param name="Unknown">How many switches wait for a profile.</param>
/// <param name="Leases">The rows of the lease table, expired ones included.</param>
/// <param name="Downloads">Those in progress on this node.</param>
/// <param name="Groups">The groups that a switch can be adopted into.</param>
public sealed record OverviewView(
    string Version,
    string Site,
    string SiteDigest,
    DateTimeOffset Now,
    HealthReport Health,
    Dictionary<string, int> States,
    int Unknown,
    int Leases,
    int CheckErrors,
    int CheckWarnings,
    DownloadProgress[] Downloads,
    string[] Groups);

/// <summary>The switches that are new or different since the event before, and the ids of those that are gone.</summary>
/// <param name="First">This is a stream's first event, so it holds every switch.</param>
public sealed record FleetEvent(bool First, Switches.SwitchView[] Changed, string[] Removed);
