using System.Net;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>The networks that we serve and the addresses that lead to us, as far as they can be told without a request.</summary>
internal static class OwnNetwork
{
    public static SiteNetwork Of(Settings settings)
    {
        var subnets = settings.Dhcp.SelectMany(dhcp => dhcp.Subnets).ToList();
        var own = Addresses(settings);
        var tftp = settings.Start.Tftp is null ? [] : own.Select(address => TftpUrl(settings, address));
        return new()
        {
            Subnets = [.. subnets.Select(subnet => new IPNetwork(subnet.Prefix.First.ToIPAddress(), subnet.Prefix.Length))],
            Pools =
            [
                .. subnets.SelectMany(s => s.Pools)
                    .Select(pool => new AddressPool(pool.Range.First.ToIPAddress(), pool.Range.Last.ToIPAddress())),
            ],
            Reservations =
            [
                .. from host in settings.Dhcp.SelectMany(dhcp => dhcp.Reservations.Configured)
                   from address in host.Addresses
                   let mac = host.Kind == HostIdentifierKind.HardwareAddress ? MacAddress.From(host.Identifier.Span) : null
                   select new ReservedAddress(address.ToIPAddress(), mac, host.Place),
            ],
            BaseUrls = [.. own.Select(settings.Serving.UrlFor).Concat(tftp).Distinct()],
        };
    }

    public static string TftpUrl(Settings settings, IPAddress local) =>
        $"tftp://{settings.Serving.HostFor(local).Name}{(settings.Start.Tftp is { Port: not 69 and var port } ? $":{port}" : "")}";

    /// <summary>Our address in the switch's subnet, else the likeliest one of its family.</summary>
    public static IPAddress Facing(Settings settings, IPAddress? peer)
    {
        var own = Addresses(settings);
        var subnet = peer is null
            ? null
            : settings.Dhcp.Select(dhcp => dhcp.Subnets.Containing(Address.From(peer))).FirstOrDefault(s => s is not null);
        return own.Find(address => subnet?.Prefix.Contains(Address.From(address)) == true)
            ?? own.Find(address => address.AddressFamily == peer?.AddressFamily)
            ?? own[0];
    }

    /// <summary>Never empty. Those in a subnet that we serve come first, then those of DHCP's interfaces; IPv4 before IPv6.</summary>
    private static List<IPAddress> Addresses(Settings settings) => settings.Start.Http.Address is { } bound
        ? [bound]
        : [
            .. from link in LocalInterface.All()
               from own in link.Addresses
               where !own.Address.IsLinkLocal
               let served = settings.Dhcp.Any(dhcp => dhcp.Family == own.Address.Family && dhcp.Subnets.Containing(own.Address) is not null)
               let named = settings.Dhcp.Any(dhcp => dhcp.Interfaces.Named.Any(listen => listen.Name == link.Name))
               orderby served descending, named descending, own.Address.IsLoopback, own.Address.Family
               select own.Address.ToIPAddress(),
            IPAddress.Loopback,
        ];
}
