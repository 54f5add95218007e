using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Admin.Webhooks;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Overview;

/// <summary>Gathers the state of the whole appliance.</summary>
internal sealed class Overviews(AdminContext context, AdminOptions options, SiteChecks checks, WebhookDispatcher webhooks)
{
    /// <summary>The appliance's health, with the admin listener's own warnings.</summary>
    public HealthReport Health(bool mayQuote)
    {
        var health = context.Health();
        var warnings = health.Warnings.Select(warning => mayQuote ? warning : ReadOnlyAccess.WithoutQuotations(warning));
        return health with { Warnings = [.. warnings.Append(options.Exposure).OfType<string>(), .. webhooks.Warnings()] };
    }

    public OverviewView Of(IReadOnlyList<SwitchStatus> fleet, bool mayQuote)
    {
        var site = context.Site.Current;
        var states = fleet.CountBy(status => status.Verdict.State).ToDictionary();
        var problems = checks.Findings().CountBy(finding => finding.Problem.Severity).ToDictionary();
        return new(
            context.Version,
            context.SiteFolder,
            site.Digest,
            context.Time.GetUtcNow(),
            Health(mayQuote),
            Enum.GetValues<SwitchState>().ToDictionary(state => state.Name(), state => states.GetValueOrDefault(state)),
            fleet.Count(SwitchView.IsUnknown),
            context.Dhcp.Leases.Count,
            problems.GetValueOrDefault(Severity.Error),
            problems.GetValueOrDefault(Severity.Warning),
            [.. context.Downloads.InProgress().OrderBy(download => download.Started)],
            [.. site.Groups.Order(StringComparer.OrdinalIgnoreCase)]);
    }
}
