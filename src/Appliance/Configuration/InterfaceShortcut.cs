using System.Text;
using System.Text.Json;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>
/// <c>--interface</c> and <c>--pool</c>. They become the dhcp4 and dhcp6 keys of ztp.yaml, as text, so that what
/// <c>ztp init</c> writes and what <c>ztp serve</c> runs are one thing.
/// </summary>
internal sealed record InterfaceShortcut(IReadOnlyList<string> Interfaces, IReadOnlyList<AddressRange> Pools, bool RouterAdvertisements)
{
    /// <summary>Why the flags do not fit this machine, if they do not.</summary>
    public string? Mistake()
    {
        var all = LocalInterface.All();
        if (Interfaces.FirstOrDefault(name => !all.Exists(link => link.Name == name)) is { } unknown)
        {
            return $"This machine has no interface {Printable.Quote(unknown)}; "
                + $"name one of {string.Join(", ", all.Select(link => link.Name))}.";
        }

        var networks = all.Where(link => Interfaces.Contains(link.Name)).SelectMany(Networks).ToList();
        return Pools.Where(pool => networks.Count > 0 && !networks.Exists(network => network.Contains(pool)))
            .Select(pool =>
                $"The pool {pool.First}-{pool.Last} lies in no subnet of {string.Join(", ", Interfaces)}; "
                + $"choose addresses in {string.Join(" or ", networks)}.")
            .FirstOrDefault();
    }

    /// <summary>The keys for the interfaces as they are now, and a sentence for each that cannot be served yet.</summary>
    public (string Yaml, IReadOnlyList<string> Waiting) Describe()
    {
        var links = LocalInterface.All().FindAll(link => Interfaces.Contains(link.Name) && Networks(link).Any());
        var waiting = Interfaces.Except(links.Select(link => link.Name))
            .Select(name => $"Interface {name} has no address in a subnet with room for switches.");
        return (Describe(Family.V4, links) + Describe(Family.V6, links), [.. waiting]);
    }

    // An address that stands alone (/32, /128) or on a point-to-point link leaves nothing to give out.
    private static IEnumerable<Prefix> Networks(LocalInterface link) => link.Addresses
        .Where(own => !own.Address.IsLinkLocal && own.Network.Length <= own.Address.Bits - 2)
        .Select(own => own.Network)
        .Distinct();

    /// <summary>The upper half, without the broadcast address; in a wide IPv6 prefix, a range that is short to type.</summary>
    private static AddressRange DefaultPool(Prefix network) => network is { Family: Family.V6, Length: <= 108 }
        ? new(network.First.Plus(0xF_0000), network.First.Plus(0xF_FFFF))
        : new(network.First.Plus(network.Range.Count / 2), new(network.Family, network.Last.Value - 1));

    private static IEnumerable<AddressRange> Without(AddressRange pool, IEnumerable<Address> taken)
    {
        var first = pool.First;
        foreach (var address in taken.Where(pool.Contains).Distinct().Order().Append(pool.Last.Plus(1)))
        {
            if (first < address)
            {
                yield return new(first, new(address.Family, address.Value - 1));
            }

            first = address.Plus(1);
        }
    }

    private static string Quoted(string name) => name.All(char.IsAsciiLetterOrDigit) ? name : $"\"{JsonEncodedText.Encode(name)}\"";

    private string Describe(Family family, List<LocalInterface> links)
    {
        var subnets = links.SelectMany(link => NetworksToServe(link, family).Select(network => (Link: link, Network: network)))
            .DistinctBy(s => s.Network)
            .ToList();
        if (subnets.Count == 0)
        {
            return "";
        }

        List<string> lines =
        [
            $"dhcp{(int)family}:",
            $"  interfaces-config: {{interfaces: [{string.Join(", ", subnets.Select(s => Quoted(s.Link.Name)).Distinct())}]}}",
            .. family == Family.V6 && RouterAdvertisements ? ["  router-advertisements: {default-route: false}"] : Array.Empty<string>(),
            $"  subnet{(int)family}:",
            .. subnets.SelectMany((subnet, index) => Describe(subnet.Link, subnet.Network, index + 1)),
        ];
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    /// <summary>The subnet that a pool is in, else the interface's first.</summary>
    private IEnumerable<Prefix> NetworksToServe(LocalInterface link, Family family) =>
        Networks(link).Where(network => network.Family == family).OrderByDescending(network => Pools.Any(network.Contains)).Take(1);

    private IEnumerable<string> Describe(LocalInterface link, Prefix network, int id)
    {
        var named = Pools.Where(network.Contains).ToList();
        var routers = link.Routers().Where(network.Contains).Distinct().ToList();
        var taken = link.Addresses.Select(own => own.Address).Concat(routers).Concat([network.First, network.Last]).ToList();
        var pools = named.DefaultIfEmpty(DefaultPool(network)).SelectMany(pool => Without(pool, taken));
        yield return $"    - id: {id}";
        yield return $"      subnet: {Text(network.ToString())}";
        yield return $"      interface: {Quoted(link.Name)}";
        yield return $"      pools: [{string.Join(", ", pools.Select(pool => $"{{pool: {Text($"{pool.First}-{pool.Last}")}}}"))}]";
        if (network.Family == Family.V4 && named.Count == 0)
        {
            yield return "      ping-check: true  # others may live in this range, so each address is probed before its first offer";
        }

        if (network.Family == Family.V4 && routers.Count > 0)
        {
            yield return $"      option-data: [{{name: routers, data: {routers[0]}}}]";
        }

        string Text(string addresses) => network.Family == Family.V6 ? $"\"{addresses}\"" : addresses;
    }
}
