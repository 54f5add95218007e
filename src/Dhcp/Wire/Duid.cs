using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>DHCP Unique Identifiers (RFC 8415 section 11).</summary>
public static class Duid
{
    /// <summary>Two bytes of type and at least one of identifier.</summary>
    public const int MinLength = 3;

    public const int MaxLength = 130;

    /// <summary>DUID-LL for an Ethernet address.</summary>
    public static Identifier LinkLayer(MacAddress mac) => new([0, 3, 0, Message4.Ethernet, .. mac.ToBytes()]);

    /// <summary>The link-layer address in a DUID-LLT or DUID-LL; empty for any other.</summary>
    public static ReadOnlyMemory<byte> HardwareAddress(ReadOnlyMemory<byte> duid, out ushort hardwareType)
    {
        var start = duid.Span switch
        {
            [0, 1, ..] => 8,
            [0, 3, ..] => 4,
            _ => duid.Length,
        };
        hardwareType = start < duid.Length ? BinaryPrimitives.ReadUInt16BigEndian(duid.Span[2..]) : default;
        return start < duid.Length ? duid[start..] : default;
    }
}
