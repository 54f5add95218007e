using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Admin.Overview;

/// <summary>
/// What <c>ztp check</c> finds. That takes a plan of every switch, so it is done only when asked, and once for each snapshot.
/// </summary>
internal sealed class SiteChecks(AdminContext context)
{
    private readonly Lock _lock = new();
    private Task<CheckResult>? _check;
    private Site? _checked;
    private volatile CheckResult? _latest;

    /// <summary>One check runs at a time, however fast the site changes.</summary>
    public Task<CheckResult> OfPresentSite()
    {
        lock (_lock)
        {
            var site = context.Site.Current;
            if (_check is null || (_check.IsCompleted && site != _checked))
            {
                (_checked, _check) = (site, Task.Run(() => _latest = SiteCheck.Run(site)));
            }

            return _check;
        }
    }

    /// <summary>Those of the settings and of the latest finished check, errors first. It does not wait.</summary>
    public IEnumerable<Finding> Findings()
    {
        _ = OfPresentSite();
        return context.SettingsProblems()
            .Select(problem => new Finding(problem, []))
            .Concat(_latest?.Findings ?? context.Site.Current.Problems.Select(problem => new Finding(problem, [])))
            .OrderByDescending(finding => finding.Problem.Severity);
    }
}
