using ZtpAppliance.Admin.Api;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Switches;

internal static class SwitchLookup
{
    /// <summary>The switch with this id, or else the one last seen with this hostname.</summary>
    public static SwitchStatus? Lookup(this FleetView fleet, string name)
    {
        // Routing leaves a slash encoded, and a profile may be named for a port such as Ethernet1/7.
        return fleet.Find(name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)) ?? fleet.All()
            .Where(status => name.Equals(status.Profile?.Hostname, StringComparison.OrdinalIgnoreCase))
            .MaxBy(status => status.Record?.LastSeen);
    }

    /// <exception cref="ApiException">There is none.</exception>
    public static SwitchStatus Require(this FleetView fleet, string name) => fleet.Lookup(name) ?? throw ApiException.NotFound(
        $"No switch {Printable.Quote(name)} has appeared or has a profile. "
        + (Spelling.Nearest(name.ToUpperInvariant(), fleet.All().Select(status => status.Id)) is { } nearest
            ? $"Did you mean {nearest}?"
            : "'ztp status' lists the switches."));
}
