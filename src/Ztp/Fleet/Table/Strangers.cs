using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// Bounds the switches that no profile claims, since anyone on the wire can invent serials. Each rank has its own
/// room, so a flood of DHCP packets cannot push out a switch that is asking for its document, and neither can push
/// out one that has had a run.
/// </summary>
internal static class Strangers
{
    public const int CheckEvery = 500;
    public const int MaxSeen = 2_000;
    public const int MaxAsking = 2_000;
    public const int MaxWithRun = 20_000;

    /// <summary>A <c>match</c> profile claims every serial that is heard at its port, so it shelters only this many.</summary>
    public const int MaxSheltered = 4;

    public static IEnumerable<SwitchRecord> Among(IEnumerable<SwitchRecord> all, Func<SwitchRecord, Profile?> profileOf) => all
        .Select(record => (Record: record, Profile: profileOf(record)))
        .Where(claim => claim.Profile?.Serial is not { } serial || serial != claim.Record.Serial)
        .GroupBy(claim => claim.Profile, claim => claim.Record)
        .SelectMany(claimed => claimed
            .OrderByDescending(HasStayed)
            .ThenByDescending(record => record.LastSeen)
            .Skip(claimed.Key is null ? 0 : MaxSheltered));

    public static List<SwitchRecord> Surplus(IEnumerable<SwitchRecord> strangers) =>
    [
        .. strangers
            .Where(record => !record.Held)
            .GroupBy(record => (HasRun: record.Run is not null, HasAsked: record.Asked is not null))
            .SelectMany(rank => rank
                .OrderByDescending(HasStayed)
                .ThenByDescending(record => record.Run is { Begun: true } ? -record.FirstSeen.UtcTicks : record.LastSeen.UtcTicks)
                .Skip(rank.Key.HasRun ? MaxWithRun : rank.Key.HasAsked ? MaxAsking : MaxSeen)),
    ];

    // A real switch goes on to its files or keeps asking; an invented serial is mostly heard once.
    private static bool HasStayed(SwitchRecord record) =>
        record.Run?.Begun ?? record.LastSeen - record.FirstSeen > TimeSpan.FromSeconds(5);
}
