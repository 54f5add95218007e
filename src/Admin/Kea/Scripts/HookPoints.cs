using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Kea.Scripts;

/// <summary>
/// The names that a script gets as its one argument: those of Kea's run_script, and one for each state of a switch.
/// </summary>
public static class HookPoints
{
    private static readonly string[] Verbs = ["renew", "expire", "recover", "release", "decline"];

    public static IReadOnlyList<string> All { get; } =
    [
        .. Verbs.SelectMany(verb => new[] { $"lease4_{verb}", $"lease6_{verb}" }),
        "lease6_rebind",
        "leases4_committed",
        "leases6_committed",
        .. Enum.GetValues<SwitchState>().Select(Of),
    ];

    internal static string Of(SwitchState state) => $"switch_{state.Name()}";

    /// <summary>In the order in which Kea calls them.</summary>
    internal static IEnumerable<string> Of(DhcpEvent happened)
    {
        var verb = happened.Kind switch
        {
            DhcpEventKind.Renewed when happened.Family == Family.V4 => "renew",
            DhcpEventKind.Renewed =>
                happened.Client?.Request.V6?.Type switch { MessageType6.Renew => "renew", MessageType6.Rebind => "rebind", _ => null },
            DhcpEventKind.Released => "release",
            DhcpEventKind.Declined => "decline",
            DhcpEventKind.Expired => "expire",
            DhcpEventKind.Recovered => "recover",
            _ => null,
        };
        if (verb is not null)
        {
            yield return $"lease{(int)happened.Family}_{verb}";
        }

        if (happened.Kind is DhcpEventKind.Leased or DhcpEventKind.Renewed or DhcpEventKind.Released or DhcpEventKind.Declined)
        {
            yield return $"leases{(int)happened.Family}_committed";
        }
    }
}
