using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>shared-networks</c> and <c>subnet4</c> or <c>subnet6</c>.</summary>
internal sealed class SubnetReader(ReadContext context, ReservationReader reservations)
{
    private readonly Dictionary<uint, Subnet> _byId = [];
    private readonly Dictionary<string, Place> _prefixes = [];
    private readonly Dictionary<string, SharedNetwork> _networks = [];
    private uint _numbered;

    private string SubnetsKey => $"subnet{(int)context.Family}";

    public (SubnetTable Subnets, IReadOnlyList<SharedNetwork> Networks) Read(MapReader global, Inherited settings)
    {
        // Kea numbers the subnets of shared networks first, and lease files carry those numbers.
        var top = new Link(settings, null, default, [], ClassGuard.Open);
        foreach (var map in global.Sections("shared-networks"))
        {
            ReadNetwork(map, top);
        }

        ReadSubnets(global, top, null);
        return (new(_byId.Values), [.. _networks.Values]);
    }

    private void ReadNetwork(MapReader map, Link top)
    {
        var link = ReadLink(map, top);
        List<Subnet> subnets = [];
        var network = new SharedNetwork
        {
            Name = (map.Require("name", "shared network") ? map.Text("name") : null) ?? "",
            Place = map.Place,
            Subnets = subnets,
            RequiredClasses = context.Classes.Required(map),
            Options = OptionDataReader.Read(map, context),
        };
        if (!_networks.TryAdd(network.Name, network) && network.Name != "")
        {
            context.Problems.Error(
                map.PlaceOf("name"),
                "duplicate-network",
                $"The shared network on {_networks[network.Name].Place.SeenFrom(map.Place)} is also named {Printable.Quote(network.Name)}.",
                "Rename one of them.");
        }

        subnets.AddRange(ReadSubnets(map, link, network));
        MustAgree(subnets, "interface", subnet => subnet.Interface);
        MustAgree(subnets, "authoritative", subnet => subnet.Settings.Authoritative);
        MustAgree(subnets, "rapid-commit", subnet => subnet.Settings.RapidCommit);
        map.Finish();
    }

    private void MustAgree(List<Subnet> subnets, string key, Func<Subnet, object?> value)
    {
        var first = subnets.Find(subnet => value(subnet) is not null);
        if (first is not null && subnets.Find(subnet => value(subnet)?.Equals(value(first)) == false) is { } other)
        {
            context.Problems.Error(
                other.Place,
                "network-disagrees",
                $"{other.Prefix} and {first.Prefix} share a link but differ in '{key}'.",
                "Set it once, on the shared network.");
        }
    }

    private List<Subnet> ReadSubnets(MapReader owner, Link outer, SharedNetwork? network) =>
        [.. owner.Sections(SubnetsKey).Select(map => ReadSubnet(map, outer, network)).OfType<Subnet>()];

    private Subnet? ReadSubnet(MapReader map, Link outer, SharedNetwork? network)
    {
        var written = map.Require("subnet", "subnet") ? map.Scalar("subnet") : null;
        var prefix = written is null ? null : context.Prefix(written, "subnet");
        var link = ReadLink(map, outer);
        var subnet = new Subnet
        {
            Id = map.Integer("id", 0, uint.MaxValue - 1) is > 0 and var id ? (uint)id : ++_numbered,
            Prefix = prefix ?? default,
            Place = map.Place,
            Settings = link.Inherited.Settings,
            Network = network,
            Interface = link.Interface,
            InterfaceId = link.InterfaceId,
            Relays = link.Relays,
            Guard = link.Guard,
            RequiredClasses = context.Classes.Required(map),
            Options = OptionDataReader.Read(map, context),
            Pools = PoolReader.Addresses(map, prefix, context),
            PrefixPools = context.IsV4 ? [] : PoolReader.Prefixes(map, context),
        };
        reservations.ReadAll(map, subnet.Id, prefix);
        context.Refuse(
            map, "DHCPv4-over-DHCPv6 (4o6)", "Remove it.", context.IsV4 ? ["4o6-interface", "4o6-interface-id", "4o6-subnet"] : []);
        map.Finish();
        return prefix is not null && Add(subnet, written!) ? subnet : null;
    }

    // Kea tells subnets apart by their text, and 198.51.100.1/24 is the known way to have a prefix twice.
    private bool Add(Subnet subnet, ScalarNode prefix)
    {
        if (!_prefixes.TryAdd(prefix.Text, prefix.Place))
        {
            context.Problems.Error(
                prefix.Place,
                "duplicate-subnet",
                $"The subnet {subnet.Prefix} is also on {_prefixes[prefix.Text].SeenFrom(prefix.Place)}.",
                "Join the two.");
        }
        else if (!_byId.TryAdd(subnet.Id, subnet))
        {
            var other = _byId[subnet.Id];
            context.Problems.Error(
                subnet.Place,
                "duplicate-subnet",
                $"{subnet.Prefix} has the id {subnet.Id}, as has {other.Prefix} on {other.Place.SeenFrom(subnet.Place)}.",
                "Give every subnet an id of its own.");
        }

        return _byId.GetValueOrDefault(subnet.Id) == subnet;
    }

    private Link ReadLink(MapReader map, Link outer)
    {
        var name = map.FilledText("interface");
        var interfaceId = context.IsV4 ? null : map.FilledText("interface-id");
        if (name is not null)
        {
            context.CheckInterface(name, map.PlaceOf("interface"));
        }

        if (name is not null && interfaceId is not null)
        {
            context.Problems.Error(
                map.PlaceOf("interface-id"),
                "two-selectors",
                "'interface' is for direct clients and 'interface-id' for relayed ones.",
                "Keep one of them.");
        }

        var relay = map.Section("relay");
        var key = relay.Spelled("ip-addresses", "ip-address");
        Address[] relays = [.. relay.Scalars(key).Select(scalar => context.Address(scalar, key)).OfType<Address>()
            .Where(address => !address.IsUnspecified)];
        relay.Finish();
        return new(
            SettingsReader.Read(map, outer.Inherited, context),
            name ?? outer.Interface,
            interfaceId is null ? outer.InterfaceId : new(Encoding.UTF8.GetBytes(interfaceId)),
            relays.Length > 0 ? relays : outer.Relays,
            context.Classes.Guard(map, outer.Guard));
    }

    /// <summary>What a shared network and a subnet both have.</summary>
    private sealed record Link(Inherited Inherited, string? Interface, Identifier InterfaceId, Address[] Relays, ClassGuard Guard);
}
