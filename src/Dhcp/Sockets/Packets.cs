using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>The packets that we write by hand because the kernel's IP stack would not send them for us.</summary>
internal static class Packets
{
    private const int IpHeader = 20;
    private const byte Udp = 17;
    private const byte TimeToLive = 128;
    private const byte EchoRequestType = 8;

    private static ReadOnlySpan<byte> ArpOfIpv4OnEthernet => [0, 1, 8, 0, MacAddress.Length, 4];

    /// <summary>
    /// A reply as an IPv4 packet. Its UDP checksum is complete, since clients that read raw frames see no offloaded one.
    /// </summary>
    public static byte[] Ipv4(Reply reply, int sourcePort)
    {
        var packet = new byte[Codec4.HeadersLength + reply.Payload.Length];
        var udp = packet.AsSpan(IpHeader);
        BinaryPrimitives.WriteUInt16BigEndian(udp, (ushort)sourcePort);
        BinaryPrimitives.WriteUInt16BigEndian(udp[2..], (ushort)reply.Port);
        BinaryPrimitives.WriteUInt16BigEndian(udp[4..], (ushort)udp.Length);
        reply.Payload.CopyTo(udp[8..]);

        // With only these fields filled in, the IP header sums to the pseudo-header of RFC 768. A checksum of 0 would mean "none".
        packet[9] = Udp;
        BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(2), (ushort)udp.Length);
        reply.Source.CopyTo(packet.AsSpan(12));
        reply.Destination.CopyTo(packet.AsSpan(16));
        BinaryPrimitives.WriteUInt16BigEndian(udp[6..], Checksum(packet) is not 0 and var sum ? sum : ushort.MaxValue);

        (packet[0], packet[8]) = (0x45, TimeToLive);
        BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(2), (ushort)packet.Length);
        BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(10), Checksum(packet.AsSpan(0, IpHeader)));
        return packet;
    }

    /// <summary>RFC 826.</summary>
    public static byte[] ArpRequest(MacAddress ourMac, Address ours, Address target) =>
        [.. ArpOfIpv4OnEthernet, 0, 1, .. ourMac.ToBytes(), .. ours.ToBytes(), 0, 0, 0, 0, 0, 0, .. target.ToBytes()];

    /// <summary>Who sent an ARP request or reply; null if the packet is neither.</summary>
    public static (MacAddress Mac, Address Address)? ArpSender(ReadOnlySpan<byte> packet) =>
        packet.Length >= 18 && packet.StartsWith(ArpOfIpv4OnEthernet)
            ? (MacAddress.From(packet[8..14])!.Value, Address.From(packet[14..18]))
            : null;

    /// <summary>RFC 792.</summary>
    public static byte[] EchoRequest(ushort sequence)
    {
        byte[] packet = [EchoRequestType, 0, 0, 0, 0, 0, (byte)(sequence >> 8), (byte)sequence];
        BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(2), Checksum(packet));
        return packet;
    }

    /// <summary>The source of an IPv4 packet that holds an ICMP echo reply; null if it holds anything else.</summary>
    public static Address? EchoReplySender(ReadOnlySpan<byte> packet) =>
        packet.Length > IpHeader && 4 * (packet[0] & 0xf) is var header && header < packet.Length && packet[header] == 0
            ? Address.From(packet[12..16])
            : null;

    /// <summary>RFC 1071.</summary>
    private static ushort Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = 0;
        for (var i = 0; i < bytes.Length; i += 2)
        {
            sum += (uint)(bytes[i] << 8) + (i + 1 < bytes.Length ? bytes[i + 1] : 0u);
        }

        sum = (sum & 0xffff) + (sum >> 16);
        return (ushort)~(sum + (sum >> 16));
    }
}
