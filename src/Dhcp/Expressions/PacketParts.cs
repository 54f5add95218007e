using System.Buffers.Binary;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Bytes that a request may or may not have. As a value, a missing part is empty.</summary>
internal abstract class PacketPart : Value
{
    public abstract bool TryRead(PacketView packet, out ReadOnlySpan<byte> bytes);

    public override ReadOnlySpan<byte> Of(PacketView packet) => TryRead(packet, out var bytes) ? bytes : [];
}

/// <param name="isText">Trailing NULs are not part of the value (RFC 2132 2).</param>
internal sealed class OptionPart(int code, bool isText) : PacketPart
{
    public override bool TryRead(PacketView packet, out ReadOnlySpan<byte> bytes)
    {
        var found = packet.TryGetOption(code, 0, out bytes);
        bytes = isText ? bytes.TrimEnd((byte)0) : bytes;
        return found;
    }
}

/// <param name="offset">Where the container's own fields end.</param>
internal sealed class SubOptionPart(PacketPart container, int offset, Family family, int code) : PacketPart
{
    public override bool TryRead(PacketView packet, out ReadOnlySpan<byte> bytes) =>
        container.TryRead(packet, out bytes) && bytes.Length >= offset
            && SubOptions.TryFind(bytes[offset..], family, code, out bytes);
}

/// <summary>A range of one Relay-forward message. A negative level counts from the relay nearest the client.</summary>
internal sealed class RelayPart(int level, Range range) : PacketPart
{
    public static readonly Range LinkAddress = 2..18;
    public static readonly Range PeerAddress = 18..34;
    public static readonly Range Options = 34..;

    public override bool TryRead(PacketView packet, out ReadOnlySpan<byte> bytes)
    {
        var index = level < 0 ? packet.RelayCount + level : level;
        var found = index >= 0 && index < packet.RelayCount;
        bytes = found ? packet.Relay(index)[range] : [];
        return found;
    }
}

/// <summary>What follows an enterprise's number in a vendor or vendor class option. Enterprise 0 is any.</summary>
internal sealed class VendorPart(Family family, int code, uint enterprise) : PacketPart
{
    public override bool TryRead(PacketView packet, out ReadOnlySpan<byte> bytes)
    {
        var blocks = new VendorBlocks(packet, family, code);
        var found = blocks.MoveTo(enterprise);
        bytes = blocks.Data;
        return found;
    }
}

/// <summary>One item of a vendor class: in DHCPv4 a whole block, as Kea has it, and in DHCPv6 one string of the block.</summary>
internal sealed class VendorClassData(Family family, uint enterprise, int index) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var blocks = new VendorBlocks(packet, family, VendorBlocks.ClassCode(family));
        for (var i = 0; blocks.MoveTo(enterprise); i++)
        {
            if (family == Family.V6 || i == index)
            {
                return family == Family.V6 ? Item(blocks.Data) : blocks.Data;
            }
        }

        return [];
    }

    private ReadOnlySpan<byte> Item(ReadOnlySpan<byte> rest)
    {
        for (var i = 0; rest.Length >= 2 && 2 + BinaryPrimitives.ReadUInt16BigEndian(rest) is var end && end <= rest.Length; i++)
        {
            if (i == index)
            {
                return rest[2..end];
            }

            rest = rest[end..];
        }

        return [];
    }
}

/// <summary>A field of the message or of the packet around it.</summary>
internal sealed class PacketField(Func<PacketView, ReadOnlySpan<byte>> read) : Value
{
    private const int ChaddrOffset = 28;
    private const int ChaddrLength = 16;

    /// <summary>By the name that an expression uses. The DHCPv4 offsets are those of RFC 2131 2.</summary>
    public static IReadOnlyDictionary<string, PacketField> ByName { get; } = new Dictionary<string, PacketField>
    {
        ["pkt.iface"] = new(packet => Text(packet, packet.InterfaceName)),
        ["pkt.src"] = new(packet => Bytes(packet, packet.Source)),
        ["pkt.dst"] = new(packet => Bytes(packet, packet.Destination)),
        ["pkt.len"] = new(packet => packet.Scratch.Number(packet.Length)),
        ["pkt4.mac"] = new(packet => packet.Header.Slice(ChaddrOffset, Math.Min((int)packet.Header[2], ChaddrLength))),
        ["pkt4.htype"] = new(packet => packet.Scratch.Number(packet.Header[1])),
        ["pkt4.hlen"] = new(packet => packet.Scratch.Number(packet.Header[2])),
        ["pkt4.ciaddr"] = new(packet => packet.Header[12..16]),
        ["pkt4.yiaddr"] = new(packet => packet.Header[16..20]),
        ["pkt4.siaddr"] = new(packet => packet.Header[20..24]),
        ["pkt4.giaddr"] = new(packet => packet.Header[24..28]),
        ["pkt4.msgtype"] = new(packet => packet.Scratch.Number(packet.MessageType)),
        ["pkt4.transid"] = new(packet => packet.Scratch.Number(packet.TransactionId)),
        ["pkt6.msgtype"] = new(packet => packet.Scratch.Number(packet.MessageType)),
        ["pkt6.transid"] = new(packet => packet.Scratch.Number(packet.TransactionId)),
    };

    public override ReadOnlySpan<byte> Of(PacketView packet) => read(packet);

    private static ReadOnlySpan<byte> Text(PacketView packet, string text) =>
        packet.Scratch.TryTake(Encoding.UTF8.GetByteCount(text), out var room) ? room[..Encoding.UTF8.GetBytes(text, room)] : [];

    private static ReadOnlySpan<byte> Bytes(PacketView packet, Address address)
    {
        if (packet.Scratch.TryTake(address.Length, out var room))
        {
            address.CopyTo(room);
        }

        return room;
    }
}
