using System.Net;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>DHCP's word on who has an address.</summary>
public interface ILeaseDirectory
{
    /// <summary>The holder of a lease that has not ended.</summary>
    LeaseHolder? HolderOf(IPAddress address);

    /// <summary>Completes when the leases that other nodes have given are known here. It does not fail.</summary>
    Task CatchUp();
}

/// <param name="PortId">See <see cref="Port.Id"/>.</param>
/// <param name="Serial">If DHCP knew it.</param>
/// <param name="IsSwitch">DHCP took the client for an NVOS switch.</param>
public sealed record LeaseHolder(string PortId, string? Serial, bool IsSwitch);

/// <summary>The switch that a request is for.</summary>
/// <param name="PortId">The port that is proved to be calling, by its lease or its token.</param>
internal sealed record Claim(string Id, string? Serial, string? PortId, bool IsAllowed);

/// <summary>Works out which switch a request by header, path or token is for, and whether the caller may be that switch.</summary>
internal sealed class Gatekeeper(SwitchTable table, ILeaseDirectory leases, BootTokens tokens)
{
    /// <summary>Null if the request is for no switch at all.</summary>
    public async ValueTask<Claim?> Identify(FileRequest request, Route route, Site site, ServingRules rules)
    {
        // ONIE probes port 80 with no such headers and runs whatever it is given.
        if (route is Route.Own or Route.Image && request is { Protocol: FileProtocol.Http, Headers: null })
        {
            return null;
        }

        // An image goes to anyone, so it never waits for the store.
        var claim = Decide(request, route, site, rules);
        if (route is Route.Image || (claim is { IsAllowed: true } && table.Find(claim.Id) is not null))
        {
            return claim;
        }

        // Another node may have given the lease a moment ago.
        await Task.WhenAll(leases.CatchUp(), table.CatchUp());
        return Decide(request, route, site, rules);
    }

    private Claim? Decide(FileRequest request, Route route, Site site, ServingRules rules)
    {
        var holder = leases.HolderOf(request.Caller);
        if (route is Route.ByToken byToken)
        {
            if (tokens.PortIn(byToken.Token) is not { } portId)
            {
                return null;
            }

            holder = new(portId, null, IsSwitch: true);
        }

        var proved = holder?.Serial ?? (holder is null ? null : table.FindByPort(holder.PortId)?.Serial);
        var serial = (route as Route.BySerial)?.Serial ?? request.Headers?.Serial ?? proved;
        if (serial is null)
        {
            return WithoutSerial(holder is { IsSwitch: true } ? holder.PortId : null, request.Headers?.BaseMac, site, rules);
        }

        // A switch's port that DHCP could put no serial to is tied to the first one that it claims.
        if (holder is not null && (proved is null ? holder.IsSwitch : proved == serial || IsMisnamed(holder, proved, serial, site)))
        {
            return new(serial, serial, holder.PortId, IsAllowed: true);
        }

        var caller = request.Caller.ToString();
        var showedToken = holder is null && table.Find(serial)?.Ports.Any(port => port.CalledFrom == caller) == true;
        return new(serial, serial, null, showedToken || !rules.CheckSource);
    }

    /// <summary>
    /// A port that tells DHCP no serial goes by that of the profile with its MAC, which may be only a folder's name. The switch's
    /// own word replaces that, provided that it leads to the same profile.
    /// </summary>
    private bool IsMisnamed(LeaseHolder holder, string assumed, string told, Site site) =>
        table.Find(assumed)?.HasToldNothing() != false
        && MacAddress.Parse(holder.PortId) is { } mac
        && site.Find(told, mac) is { } profile
        && (profile.Serial, profile.Mac) == (assumed, mac);

    /// <summary>A switch that cannot read its own serial may still have a profile, by <c>mac</c> or <c>match</c>.</summary>
    private static Claim? WithoutSerial(string? portId, MacAddress? baseMac, Site site, ServingRules rules)
    {
        if (portId is not null)
        {
            return new(portId, null, portId, IsAllowed: true);
        }

        return baseMac is { } mac && site.Find(null, mac, default) is { } profile
            ? new(profile.Serial ?? mac.ToString(), profile.Serial, null, !rules.CheckSource)
            : null;
    }
}
