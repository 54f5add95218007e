using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>An interface to serve in one family.</summary>
/// <param name="Mac">Null unless it is an Ethernet interface.</param>
internal sealed record WantedLink(Family Family, Link Link, MacAddress? Mac)
{
    public (Family, int) Key => (Family, Link.Index);

    public string Service => $"DHCPv{(int)Family} on {Link.Name}";
}

/// <summary>Which of this machine's interfaces can be served now, and why the rest of those configured cannot.</summary>
internal sealed class LinkPlan
{
    public LinkPlan(IEnumerable<DhcpConfiguration> configurations, IReadOnlyList<InterfaceState> interfaces, bool loopbackOnly)
    {
        foreach (var configuration in configurations)
        {
            var family = configuration.Family;
            if (loopbackOnly)
            {
                var loopback = interfaces.First(candidate => candidate.IsLoopback);
                var address = Address.Parse(family == Family.V4 ? "127.0.0.1" : "::1");
                Links.Add(new(family, new(loopback.Name, loopback.Index, [address]), null));
                continue;
            }

            var named = configuration.Interfaces.Named.ToLookup(entry => entry.Name);
            foreach (var entries in named)
            {
                if (Add(family, interfaces.FirstOrDefault(candidate => candidate.Name == entries.Key), [.. entries]) is { } obstacle)
                {
                    Waiting.Add($"DHCPv{(int)family} is waiting for interface {Printable.Line(entries.Key)}, which {obstacle}.");
                }
            }

            var others = configuration.Interfaces.All ? interfaces : [];
            foreach (var other in others.Where(other => !other.IsLoopback && !named.Contains(other.Name)))
            {
                Add(family, other, []);
            }

            if (configuration.Interfaces.All && named.Count == 0 && !Links.Exists(link => link.Family == family))
            {
                Waiting.Add($"DHCPv{(int)family} is waiting for an interface that is up and has an IPv{(int)family} address.");
            }
        }
    }

    public List<WantedLink> Links { get; } = [];

    public List<string> Waiting { get; } = [];

    /// <returns>What keeps the interface from being served; null if nothing does.</returns>
    private string? Add(Family family, InterfaceState? state, ListenOn[] entries)
    {
        if (state is not { IsUp: true })
        {
            return state is null ? "does not exist" : $"is down (ip link set {state.Name} up)";
        }

        // In DHCPv4, eth1/ADDRESS answers from that address alone. In DHCPv6 it only adds unicast, which we take anyway.
        Address[] named = family == Family.V4 ? [.. entries.Select(entry => entry.Address).OfType<Address>()] : [];
        Address[] addresses =
        [
            .. state.Addresses.Select(own => Address.From(own.Address))
                .Where(address => address.Family == family && (named.Length == 0 || named.Contains(address))),
        ];
        if (addresses.Length == 0)
        {
            return named is [var first, ..] ? $"does not have the address {first}" : $"has no usable IPv{(int)family} address";
        }

        Links.Add(new(family, new(state.Name, state.Index, addresses, state.Mtu), state.Mac));
        return null;
    }
}
