using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Sockets;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Explaining;

/// <summary>Where a described client is heard.</summary>
/// <param name="IsAssumed">This machine does not serve the interface now, so our address on it is made up.</param>
public sealed record Placement(Link Link, Address? Relay, bool IsAssumed)
{
    /// <summary>Stands for the client's own address in DHCPv6.</summary>
    internal static readonly Address LinkLocal = Address.Parse("fe80::2");

    internal Arrival Arrival => (Link.Addresses[0].Family, Relay) switch
    {
        (Family.V4, null) => new(Link, default, Message4.ClientPort, Address.Broadcast),
        (Family.V4, { } relay) => new(Link, relay, Message4.ServerPort, Link.Addresses[0]),
        (_, null) => new(Link, LinkLocal, Message6.ClientPort, Message6.AllAgents),
        (_, { } relay) => new(Link, relay, Message6.ServerPort, Message6.AllServers),
    };

    internal static Placement Of(DescribedClient client, DhcpConfiguration configuration, IReadOnlyList<InterfaceState> interfaces)
    {
        var links = new LinkPlan([configuration], interfaces, loopbackOnly: false).Links.ConvertAll(wanted => wanted.Link);
        var subnets = configuration.Subnets;
        var home = client.Relay is not null ? null
            : (client.Interface is { } named ? subnets.OnInterface(named, null) : null)
                ?? (client.Near is { } near ? subnets.Containing(near) : null)
                ?? (subnets.Count > 0 ? subnets[0] : null);
        if (links.Find(link => client.Interface is { } name ? link.Name == name : home is null || Reaches(link, home)) is { } served)
        {
            return new(served, client.Relay, IsAssumed: false);
        }

        // A subnet that no interface of ours is in lies behind a relay. With no interface to go by, only its keys can tell.
        var isRemote = home is { Interface: null } && client.Interface is null
            && (links.Count > 0 || home.Relays.Count > 0 || configuration.Family == Family.V6);
        var relay = !isRemote ? client.Relay : home!.Relays is [var listed, ..] ? listed : home.Prefix.First.Plus(1);
        if (isRemote && links.Count > 0)
        {
            return new(links[0], relay, IsAssumed: false);
        }

        var port = client.Interface ?? home?.Interface ?? (configuration.Interfaces.Named is [var first, ..] ? first.Name : "*");
        var ours = relay is null && home is not null
            ? home.Prefix.First.Plus(1)
            : Address.Parse(configuration.Family == Family.V4 ? "192.0.2.1" : "2001:db8::1");
        return new(new(port, 0, [ours]), relay, IsAssumed: true);
    }

    private static bool Reaches(Link link, Subnet subnet) =>
        subnet.Interface == link.Name || Classifier.OurAddressIn(subnet, link) is not null;
}
