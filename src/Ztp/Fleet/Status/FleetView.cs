using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>One switch as an operator sees it: its record, its profile, or both.</summary>
/// <param name="Id">Its serial; its port's id if it has told none; its folder's name if only a profile without one is known.</param>
/// <param name="Record">Null if it has not appeared.</param>
/// <param name="Profile">Null if no profile claims it.</param>
public sealed record SwitchStatus(string Id, SwitchRecord? Record, Profile? Profile, Verdict Verdict);

/// <summary>Joins the switches that have appeared with the profiles of the site. It makes no plans, so it stays quick.</summary>
public sealed class FleetView(SwitchTable table, Func<Site> site, TimeProvider time)
{
    private static readonly Obstacle ProfileArrived = new(
        "profile-arrived", "Its profile has arrived since it last asked.", "Nothing: it asks again about every ten seconds.");

    /// <summary>All switches, by id. One that was replaced or has lost both its leases and its profile is left out.</summary>
    public IReadOnlyList<SwitchStatus> All()
    {
        var (snapshot, now) = (site(), time.GetUtcNow());
        List<SwitchStatus> all =
        [
            .. table.All
                .Select(record => StatusOf(record, snapshot, now))
                .Where(status => status.Profile is not null || status.Verdict.State != SwitchState.Expected),
        ];
        var claimed = all.Select(status => status.Profile).ToHashSet(ReferenceEqualityComparer.Instance);
        all.AddRange(snapshot.Profiles.Where(profile => !claimed.Contains(profile)).Select(Expected));
        all.Sort((a, b) => string.CompareOrdinal(a.Id, b.Id));
        return all;
    }

    public SwitchStatus? Find(string id)
    {
        var snapshot = site();
        return table.Find(id) is { } record
            ? StatusOf(record, snapshot, time.GetUtcNow())
            : snapshot.Profiles.Where(profile => IdOf(profile).Equals(id, StringComparison.OrdinalIgnoreCase))
                .Select(Expected)
                .FirstOrDefault();
    }

    private static string IdOf(Profile profile) => profile.Serial ?? profile.Name;

    private static SwitchStatus Expected(Profile profile) => new(IdOf(profile), null, profile, new(SwitchState.Expected));

    private static SwitchStatus StatusOf(SwitchRecord record, Site site, DateTimeOffset now)
    {
        var profile = record.ProfileIn(site);
        var verdict = Verdict.On(record, now);
        var isStale = profile is not null && verdict.Obstacle?.Cause == Causes.NoProfile;
        return new(record.Id, record, profile, isStale ? verdict with { Obstacle = ProfileArrived } : verdict);
    }
}
