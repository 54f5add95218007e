using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>The known switches, by everything that they can be found by. Building it finds what two of them claim.</summary>
internal sealed class ProfileIndex
{
    private readonly List<Profile> _profiles = [];
    private readonly Dictionary<string, Profile> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Profile> _byHostname = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<MacAddress, Profile> _byMac = [];
    private readonly Dictionary<RelayPort, Profile> _byPort = [];
    private readonly Dictionary<IPAddress, Profile> _byAddress = [];

    public ProfileIndex(IEnumerable<Layer> rows, IEnumerable<Layer> folders, SharedLayers shared, SiteNetwork network)
    {
        var unpaired = folders.ToHashSet<Layer>(ReferenceEqualityComparer.Instance);
        var byName = unpaired.DistinctBy(folder => folder.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(folder => folder.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var row in rows)
        {
            _profiles.Add(new(row, byName.Remove(row.Name, out var folder) && unpaired.Remove(folder) ? folder : null, shared));
        }

        _profiles.AddRange(unpaired.Where(folder => folder.DescribesSwitch).Select(folder => new Profile(null, folder, shared)));
        var addressRules = new AddressRules(network);
        foreach (var profile in _profiles)
        {
            ClaimAll(profile);
            addressRules.Check(profile);
        }
    }

    public IReadOnlyList<Profile> All => _profiles;

    public Profile? ByName(string? name) => name is null ? null : _byName.GetValueOrDefault(name);

    public Profile? ByMac(MacAddress mac) => _byMac.GetValueOrDefault(mac);

    /// <summary>A profile that names both ids beats one that names the circuit alone, which beats the remote id alone.</summary>
    public Profile? ByPort(RelayPort port) => _byPort.Count == 0 || !port.IsKnown
        ? null
        : _byPort.GetValueOrDefault(port)
            ?? _byPort.GetValueOrDefault(port with { RemoteId = null })
            ?? _byPort.GetValueOrDefault(port with { CircuitId = null });

    public Profile? ByAddress(IPAddress address) => _byAddress.GetValueOrDefault(address);

    public Profile? ByHostname(string hostname) => _byHostname.GetValueOrDefault(hostname);

    private void ClaimAll(Profile profile)
    {
        // Where it is unclear which profile a switch has, it gets neither one's address or hostname.
        Claim(_byName, profile.Name, profile, "serial", p => (p.Row ?? p.Folder)!.Place, p => p.WithholdAll());
        if (profile.Own.Mac is { } mac)
        {
            Claim(_byMac, mac.Value, profile, "mac", p => p.Own.Mac!.Place, p => p.WithholdAll());
        }

        if (profile.Own.Match is { } match)
        {
            Claim(_byPort, match.Value, profile, "match", p => p.Own.Match!.Place, p => p.WithholdAll());
        }

        if (profile.Own.Hostname is { } hostname)
        {
            Claim(_byHostname, hostname.Value, profile, "hostname", p => p.Own.Hostname!.Place, p => p.WithholdHostname());
        }

        foreach (var address in profile.Own.Addresses?.Value ?? [])
        {
            Claim(_byAddress, address, profile, "address", p => p.Own.Addresses!.Place, p => p.Withhold(address));
        }
    }

    private static void Claim<TKey>(
        Dictionary<TKey, Profile> owners, TKey key, Profile profile, string what, Func<Profile, Place> placeOf,
        Action<Profile> withhold)
        where TKey : notnull
    {
        if (owners.TryAdd(key, profile))
        {
            return;
        }

        var first = owners[key];
        var (here, there) = (placeOf(profile), placeOf(first));
        var where = here.File == there.File ? $"line {there.Line}" : there.ToString();
        var problem = what == "serial"
            ? new Problem(Severity.Error, here, "duplicate-serial", $"serial {key} also has a profile at {where}.",
                "Keep one of them.")
            : new Problem(Severity.Error, here, $"duplicate-{what}", $"{what} {key} is also given to {first.Name} ({where}).",
                "Give one of them another.");
        profile.Dispute(problem);
        withhold(profile);
        withhold(first);

        // A value filled down a whole column must not give its first owner thousands of problems.
        if (!first.Disputes.Any(earlier => earlier.Rule == problem.Rule))
        {
            first.Dispute(problem);
        }
    }
}
