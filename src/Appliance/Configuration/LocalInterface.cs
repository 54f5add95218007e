using System.Buffers.Binary;
using System.Globalization;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Configuration;

internal sealed record OwnAddress(Address Address, Prefix Network);

/// <summary>One of this machine's interfaces, as it is now.</summary>
internal sealed record LocalInterface(string Name, IReadOnlyList<OwnAddress> Addresses)
{
    private const string Routes = "/proc/net/route";

    public static List<LocalInterface> All() =>
    [
        .. NetworkInterfaces.Read().Select(link => new LocalInterface(
            link.Name,
            [
                .. link.Addresses.Select(own =>
                    new OwnAddress(Address.From(own.Address), new(Address.From(own.Address), own.PrefixLength))),
            ])),
    ];

    /// <summary>The IPv4 routers that this machine uses on the interface, that of the default route first.</summary>
    public IEnumerable<Address> Routers() =>
        from line in File.Exists(Routes) ? File.ReadAllLines(Routes) : []
        let fields = line.Split('\t')
        where fields is [var name, _, not "00000000", ..] && name == Name
        orderby fields[1] == "00000000" descending
        select Address.V4(
            BinaryPrimitives.ReverseEndianness(uint.Parse(fields[2], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)));
}
