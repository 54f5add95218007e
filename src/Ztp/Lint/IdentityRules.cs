using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>A hostname or address that a switch's configuration sets and its profile does not name.</summary>
/// <param name="What">Such as "hostname leaf-01".</param>
internal sealed record Claim(string What, Place Place);

/// <summary>Checks the hostname and the static addresses that a switch's configuration sets against the rest of the site.</summary>
internal static class IdentityRules
{
    /// <param name="isShared">Whether other switches get the very same bytes.</param>
    public static void Check(Site site, Profile? profile, FileFindings file, bool isShared, ProblemList problems)
    {
        if (file.Hostname is { Value: var name } hostname && !name.Is(profile?.Own.Hostname?.Value ?? ""))
        {
            if (site.FindByHostname(name) is { } owner)
            {
                problems.Error(file.Locate(hostname.Place), "duplicate-hostname",
                    $"hostname {name} is also given to {owner.Name} ({owner.Place}).",
                    "Write {{ hostname }} in a template, or give one of them another.");
            }
            else if (profile?.Own.Hostname is not null)
            {
                problems.Warning(file.Locate(hostname.Place), "hostname-differs",
                    $"This sets the hostname {name}, and the profile another.",
                    "Make them agree, or write {{ hostname }} in a template.");
            }
        }

        foreach (var address in file.Addresses)
        {
            if (Fault(site, profile, address, isShared) is { } problem)
            {
                problems.Add(problem with { Place = file.Locate(problem.Place) });
            }
        }
    }

    public static IEnumerable<Claim> Claims(Profile? profile, FileFindings file)
    {
        if (file.Hostname is { } hostname && profile?.Own.Hostname is null)
        {
            yield return new($"hostname {hostname.Value.ToLowerInvariant()}", file.Locate(hostname.Place));
        }

        foreach (var (_, address, place) in file.Addresses.Where(set => profile?.Own.Addresses?.Value.Contains(set.Address) != true))
        {
            yield return new($"address {address}", file.Locate(place));
        }
    }

    /// <summary>Only a look at every plan finds these. One switch's plan cannot, so they are warnings and hold nobody.</summary>
    public static IEnumerable<(Problem Problem, List<string> Switches)> SetTwice(IEnumerable<(Claim Claim, string Switch)> claims) =>
        from pair in claims
        group pair by pair.Claim.What into same
        let switches = same.Select(pair => pair.Switch).Distinct().ToList()
        where switches.Count > 1
        let second = same.First(pair => pair.Switch == switches[1]).Claim
        select (new Problem(Severity.Warning, second.Place, "configured-twice",
            $"{same.Key} is also set for {switches[0]} ({same.First().Claim.Place}).", "Give one of them another."), switches);

    private static Problem? Fault(Site site, Profile? profile, StaticAddress fixedAddress, bool isShared)
    {
        const string Leasable = "static-address-leasable";
        var (port, address, place) = fixedAddress;
        if (profile?.Own.Addresses?.Value.Contains(address) == true)
        {
            return (port, profile.Mac) switch
            {
                ("eth0", not null) => null,
                (_, not null) => new(Severity.Error, place, Leasable,
                    $"{port} is given the profile's address, which DHCP leases to eth0, the port with the profile's mac.",
                    $"Give {port} another address."),
                _ => new(Severity.Warning, place, Leasable,
                    $"{port} is given the profile's address, which DHCP leases to whichever port asks first, perhaps the other.",
                    "Add eth0's mac to the profile, and set the address on eth0."),
            };
        }

        if (site.OwnerOf(address) is { } owner)
        {
            return new(Severity.Error, place, "duplicate-address",
                $"address {address} is also given to {owner.Name} ({owner.Place}).",
                "Give one of them another.");
        }

        if (site.Options.Network.Pools.FirstOrDefault(pool => IsIn(pool, address)) is { } open
            && !site.Options.Network.Reservations.Any(reservation => reservation.Address.Equals(address)))
        {
            return new(Severity.Warning, place, Leasable,
                $"The static address {address} is in the pool {open.First}-{open.Last}, so the other port could be leased it.",
                "Make it the profile's address and add eth0's mac, or choose one outside the pool.");
        }

        return isShared
            ? new(Severity.Warning, place, "shared-static-address",
                $"Every switch that gets this file is given the address {address}.",
                "Make the file a template and write {{ address }}.")
            : null;
    }

    private static bool IsIn(AddressPool pool, IPAddress address) => pool.First.AddressFamily == address.AddressFamily
        && address.GetAddressBytes().AsSpan() is var bytes
        && bytes.SequenceCompareTo(pool.First.GetAddressBytes()) >= 0
        && bytes.SequenceCompareTo(pool.Last.GetAddressBytes()) <= 0;
}
