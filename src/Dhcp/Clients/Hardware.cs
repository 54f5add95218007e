using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>A client's link-layer address; empty when it is not known.</summary>
/// <param name="Source">How a DHCPv6 client's was learnt, as a bit of Kea's <c>hwaddr_source</c>.</param>
public readonly record struct Hardware(ReadOnlyMemory<byte> Address, ushort Type, ushort Source = 0)
{
    /// <summary>Kea's limit, so that every lease can be exported.</summary>
    private const int MaxLength = 20;
    private const uint CableLabs = 4491;
    private const int CmtsMacCode = 1026;
    private const int ModemMacCode = 36;

    /// <summary>The address of a DHCPv6 client, from the first of these sources that has one.</summary>
    /// <param name="sender">The source of the IP packet.</param>
    public static Hardware Find(Message6 message, Address sender, IReadOnlyList<MacSource> sources)
    {
        for (var i = 0; i < sources.Count; i++)
        {
            if (From(sources[i], message, sender) is { Address.Length: > 0 and <= MaxLength } found)
            {
                return found;
            }
        }

        return default;
    }

    private static Hardware From(MacSource source, Message6 message, Address sender) => source switch
    {
        MacSource.Duid => new(Duid.HardwareAddress(message.ClientId, out var type), type, 0x02),
        MacSource.LinkLocalAddress =>
            new(FromEui64(message.Relays is [.., var last] ? last.PeerAddress : sender), Message4.Ethernet, 0x04),
        MacSource.ClientLinkLayerOption when message.RelayOption(Code6.ClientLinkLayerAddress) is { Length: > 2 } data =>
            new(data[2..], BinaryPrimitives.ReadUInt16BigEndian(data.Span), 0x08),
        MacSource.RemoteId when message.RelayOption(Code6.RemoteId) is { Length: > 4 } data =>
            new(data[4..], Message4.Ethernet, 0x10),
        MacSource.DocsisCmts => new(FromCableLabs(message.RelayOption(Code6.VendorOptions), CmtsMacCode), Message4.Ethernet, 0x40),
        MacSource.DocsisModem => new(FromCableLabs(message.Options.Find(Code6.VendorOptions), ModemMacCode), Message4.Ethernet, 0x80),
        _ => default,
    };

    // RFC 4291 appendix A: ff:fe is put in the middle, and the universal/local bit is inverted.
    private static byte[] FromEui64(Address address) =>
        address.IsLinkLocal && address.ToBytes() is [.., var a, var b, var c, 0xff, 0xfe, var d, var e, var f]
            ? [(byte)(a ^ 2), b, c, d, e, f]
            : [];

    private static ReadOnlyMemory<byte> FromCableLabs(ReadOnlyMemory<byte>? vendorOptions, int code) =>
        vendorOptions is { Length: > 4 } data && BinaryPrimitives.ReadUInt32BigEndian(data.Span) == CableLabs
            ? Tlv.Find(Family.V6, data[4..], code).GetValueOrDefault()
            : default;
}
