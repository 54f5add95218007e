using System.Collections;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>
/// The subnets in order of id. Each search gives the one with the lowest id that lets the client's classes in, as Kea
/// does, without a scan; with null for the classes, guards do not count.
/// </summary>
public sealed class SubnetTable : IReadOnlyList<Subnet>
{
    private readonly Subnet[] _subnets;
    private readonly Dictionary<uint, Subnet> _byId;
    private readonly Dictionary<Prefix, Subnet[]> _byPrefix;
    private readonly Dictionary<Address, Subnet[]> _byRelay;
    private readonly Dictionary<string, Subnet[]> _byInterface;
    private readonly Dictionary<int, Subnet[]> _byInterfaceIdHash;
    private readonly int[] _prefixLengths;

    public SubnetTable(IEnumerable<Subnet> subnets)
    {
        _subnets = [.. subnets.OrderBy(subnet => subnet.Id)];
        _byId = _subnets.ToDictionary(subnet => subnet.Id);
        _byPrefix = Index<Prefix>(subnet => [subnet.Prefix]);
        _byRelay = Index(subnet => subnet.Relays);
        _byInterface = Index<string>(subnet => subnet.Interface is { } name ? [name] : []);
        _byInterfaceIdHash = Index<int>(subnet => subnet.InterfaceId.IsEmpty ? [] : [subnet.InterfaceId.GetHashCode()]);
        _prefixLengths = [.. _subnets.Select(subnet => subnet.Prefix.Length).Distinct()];
    }

    public int Count => _subnets.Length;

    public Subnet this[int index] => _subnets[index];

    public Subnet? ById(uint id) => _byId.GetValueOrDefault(id);

    public Subnet? Containing(Address address, ClassSet? classes = null)
    {
        Subnet? best = null;
        foreach (var length in _prefixLengths)
        {
            if (length <= address.Bits && First(_byPrefix, new(address, length), classes) is { } found
                && (best is null || found.Id < best.Id))
            {
                best = found;
            }
        }

        return best;
    }

    /// <summary>By the <c>relay</c> list.</summary>
    public Subnet? BehindRelay(Address relay, ClassSet? classes) => First(_byRelay, relay, classes);

    /// <summary>By the <c>interface</c> key.</summary>
    public Subnet? OnInterface(string name, ClassSet? classes) => First(_byInterface, name, classes);

    public Subnet? WithInterfaceId(ReadOnlySpan<byte> interfaceId, ClassSet? classes)
    {
        foreach (var subnet in _byInterfaceIdHash.GetValueOrDefault(Identifier.Hash(interfaceId)) ?? [])
        {
            if (subnet.InterfaceId.Span.SequenceEqual(interfaceId) && Admits(subnet, classes))
            {
                return subnet;
            }
        }

        return null;
    }

    public IEnumerator<Subnet> GetEnumerator() => _subnets.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static bool Admits(Subnet subnet, ClassSet? classes) => classes is null || subnet.Guard.Admits(classes);

    private static Subnet? First<TKey>(Dictionary<TKey, Subnet[]> index, TKey key, ClassSet? classes)
        where TKey : notnull
    {
        foreach (var subnet in index.GetValueOrDefault(key) ?? [])
        {
            if (Admits(subnet, classes))
            {
                return subnet;
            }
        }

        return null;
    }

    private Dictionary<TKey, Subnet[]> Index<TKey>(Func<Subnet, IEnumerable<TKey>> keys)
        where TKey : notnull => _subnets
        .SelectMany(keys, (subnet, key) => (subnet, key))
        .GroupBy(pair => pair.key, pair => pair.subnet)
        .ToDictionary(group => group.Key, group => group.ToArray());
}
