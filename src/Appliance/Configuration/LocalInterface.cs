using System.Net.NetworkInformation;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Appliance.Configuration;

internal sealed record OwnAddress(Address Address, Prefix Network);

/// <summary>One of this machine's interfaces, as it is now.</summary>
internal sealed record LocalInterface(string Name, IReadOnlyList<OwnAddress> Addresses, IReadOnlyList<Address> Gateways)
{
    public static List<LocalInterface> All() =>
    [
        .. from link in NetworkInterface.GetAllNetworkInterfaces()
           let properties = link.GetIPProperties()
           select new LocalInterface(
               link.Name,
               [.. properties.UnicastAddresses.Select(own => new OwnAddress(Address.From(own.Address), new(Address.From(own.Address), own.PrefixLength)))],
               [.. properties.GatewayAddresses.Select(gateway => Address.From(gateway.Address))]),
    ];
}
