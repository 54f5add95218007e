using System.Runtime.CompilerServices;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Admin.Switches;

/// <summary>One switch.</summary>
/// <param name="Id">Its name in routes and commands: the serial, else a MAC address or the profile's name.</param>
/// <param name="Cause">A stable name for what <paramref name="Reason"/> says.</param>
/// <param name="Addresses">Those that its ports have leased.</param>
/// <param name="FixedAddresses">Those that its profile names.</param>
/// <param name="RelayPorts">Where it is cabled: the relay's remote-id and circuit-id.</param>
/// <param name="Profile">The name of the profile that claims it.</param>
/// <param name="Unknown">It is trying to start and no profile claims it.</param>
/// <param name="Since">When it came into its state.</param>
/// <param name="Run">The number of its latest run.</param>
public sealed record SwitchView(
    string Id,
    string? Serial,
    string? Product,
    string? Hostname,
    string State,
    string? Cause,
    string? Reason,
    string? NextStep,
    string[] Addresses,
    string[] FixedAddresses,
    string[] Macs,
    string[] RelayPorts,
    string? Profile,
    string? Group,
    string? Rack,
    string? Version,
    bool Unknown,
    bool Held,
    string? ReplacedBy,
    DateTimeOffset? Since,
    DateTimeOffset? LastSeen,
    int? Run,
    int? Attempt)
{
    /// <summary>A profile merges its variables on every call, which is too slow for a list of thousands.</summary>
    private static readonly ConditionalWeakTable<Profile, StrongBox<string?>> Racks = [];

    /// <param name="mayQuote">Whether the reader may see what a message quotes from a file.</param>
    internal static SwitchView Of(SwitchStatus status, bool mayQuote)
    {
        var (id, record, profile, (state, obstacle)) = status;
        var reason = obstacle is null || mayQuote ? obstacle?.Reason : ReadOnlyAccess.WithoutQuotations(obstacle.Reason);
        return new(
            id,
            record?.Serial ?? profile?.Serial,
            record?.Product ?? profile?.Product,
            profile?.Hostname,
            state.Name(),
            obstacle?.Cause,
            reason,
            reason == obstacle?.Reason ? obstacle?.NextStep : "Run 'ztp check'.",
            [.. record?.Addresses() ?? []],
            [.. new[] { profile?.Address4?.ToString(), profile?.Address6?.ToString() }.OfType<string>()],
            [.. record?.Macs().Select(mac => mac.ToString()) ?? []],
            [.. record?.RelayPorts().Select(port => port.ToString()) ?? []],
            profile?.Name,
            profile?.Group,
            profile is null ? null : RackOf(profile),
            record?.Version,
            IsUnknown(status),
            record?.Held ?? false,
            record?.ReplacedBy,
            Known(record?.AnnouncedAt) ?? Known(record?.LastSeen),
            Known(record?.LastSeen),
            record?.Run?.Number,
            record?.Run?.Attempt);
    }

    internal static bool IsUnknown(SwitchStatus status) =>
        status is { Profile: null, Record: not null } && status.Verdict.State switch
        {
            SwitchState.Waiting => true,
            SwitchState.Leased or SwitchState.Stalled => status.Record.Booted is not null,
            _ => false,
        };

    private static string? RackOf(Profile profile) =>
        Racks.GetValue(profile, static profile => new(profile.Vars.GetValueOrDefault("rack"))).Value;

    private static DateTimeOffset? Known(DateTimeOffset? time) => time == default(DateTimeOffset) ? null : time;
}
