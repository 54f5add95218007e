using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>DHCPv4 messages to and from UDP payloads.</summary>
public static class Codec4
{
    /// <summary>Relays may drop anything shorter (RFC 1542 section 2.1).</summary>
    public const int MinLength = 300;

    /// <summary>What every client accepts: a datagram of 576 bytes, less the IP and UDP headers (RFC 2131 section 2).</summary>
    public const int SafeLength = 576 - HeadersLength;

    /// <summary>What fits an Ethernet frame.</summary>
    public const int MaxLength = 1500 - HeadersLength;

    public const int HeadersLength = 28;

    internal const int ServerNameAt = 44;
    internal const int BootFileAt = 108;
    internal const int CookieAt = 236;
    internal const int OptionsAt = 240;
    internal const byte OverloadsBootFile = 1;
    internal const byte OverloadsServerName = 2;

    private const int HardwareAddressAt = 28;

    private static ReadOnlySpan<byte> Cookie => [99, 130, 83, 99];

    /// <summary>Reads a message, which goes on referring to <paramref name="packet"/>.</summary>
    /// <param name="fault">What is wrong with the packet, as the end of a sentence.</param>
    public static bool TryParse(
        ReadOnlyMemory<byte> packet, [NotNullWhen(true)] out Message4? message, [NotNullWhen(false)] out string? fault)
    {
        var bytes = packet.Span;
        message = null;
        fault = bytes.Length < CookieAt ? "it is shorter than a BOOTP header"
            : bytes[0] is not (1 or 2) ? "its op is neither request nor reply"
            : bytes[2] > ServerNameAt - HardwareAddressAt ? "its hardware address is longer than 16 bytes"
            : null;
        if (fault is not null)
        {
            return false;
        }

        var read = new Message4
        {
            Packet = packet,
            IsReply = bytes[0] == 2,
            HardwareType = bytes[1],
            Hops = bytes[3],
            TransactionId = BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]),
            Seconds = BinaryPrimitives.ReadUInt16BigEndian(bytes[8..]),
            Flags = BinaryPrimitives.ReadUInt16BigEndian(bytes[10..]),
            ClientAddress = Address.From(bytes[12..16]),
            YourAddress = Address.From(bytes[16..20]),
            NextServer = Address.From(bytes[20..24]),
            RelayAddress = Address.From(bytes[24..28]),
            HardwareAddress = packet.Slice(HardwareAddressAt, bytes[2]),
        };
        fault = !ReadVariableFields(packet, read) ? "an option runs past the end of its field"
            : read.Options.Find(Code4.MessageType) is { Span: not [> 0] } ? "its message type is not one byte above zero"
            : null;
        message = fault is null ? read : null;
        return fault is null;
    }

    /// <summary>
    /// Writes a message of at most <paramref name="maxLength"/> bytes. Options that do not fit spill into the unused file
    /// and sname fields; those that still do not are left out whole, the later ones first.
    /// </summary>
    /// <param name="leftOut">Receives the code of each option that was left out.</param>
    public static byte[] Encode(Message4 message, int maxLength = MaxLength, ICollection<int>? leftOut = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxLength, MinLength);
        var needed = OptionsAt + OptionPacker.Measure(message.Options);
        var packet = new byte[Math.Clamp(needed, MinLength, maxLength)];
        var bytes = packet.AsSpan();
        bytes[0] = (byte)(message.IsReply ? 2 : 1);
        bytes[1] = message.HardwareType;
        bytes[2] = (byte)message.HardwareAddress.Length;
        bytes[3] = message.Hops;
        BinaryPrimitives.WriteUInt32BigEndian(bytes[4..], message.TransactionId);
        BinaryPrimitives.WriteUInt16BigEndian(bytes[8..], message.Seconds);
        BinaryPrimitives.WriteUInt16BigEndian(bytes[10..], message.Flags);
        message.ClientAddress.CopyTo(bytes[12..16]);
        message.YourAddress.CopyTo(bytes[16..20]);
        message.NextServer.CopyTo(bytes[20..24]);
        message.RelayAddress.CopyTo(bytes[24..28]);
        message.HardwareAddress.Span.CopyTo(bytes[HardwareAddressAt..ServerNameAt]);
        message.ServerName.Span.CopyTo(bytes[ServerNameAt..BootFileAt]);
        message.BootFile.Span.CopyTo(bytes[BootFileAt..CookieAt]);
        Cookie.CopyTo(bytes[CookieAt..]);
        OptionPacker.Pack(message, bytes, overload: needed > maxLength, leftOut);
        return packet;
    }

    private static bool ReadVariableFields(ReadOnlyMemory<byte> packet, Message4 message)
    {
        var options = message.Options;
        if (packet.Span[CookieAt..].StartsWith(Cookie) && !ReadOptions(packet[OptionsAt..], options))
        {
            return false;
        }

        var overload = options.Number(Code4.Overload) ?? 0;
        var (inFile, inName) = ((overload & OverloadsBootFile) != 0, (overload & OverloadsServerName) != 0);
        var (file, name) = (packet[BootFileAt..CookieAt], packet[ServerNameAt..BootFileAt]);
        message.BootFile = inFile ? default : UpToNul(file);
        message.ServerName = inName ? default : UpToNul(name);

        // The file field comes before sname (RFC 2131 section 4.1).
        var whole = (!inFile || ReadOptions(file, options)) && (!inName || ReadOptions(name, options));
        options.Remove(Code4.Overload);
        return whole;
    }

    private static bool ReadOptions(ReadOnlyMemory<byte> field, OptionList options)
    {
        var bytes = field.Span;
        for (var at = 0; at < bytes.Length && bytes[at] != Code4.End;)
        {
            var code = bytes[at++];
            if (code == Code4.Pad)
            {
                continue;
            }

            if (at == bytes.Length || at + 1 + bytes[at] > bytes.Length)
            {
                return false;
            }

            var data = field.Slice(at + 1, bytes[at]);
            at += 1 + data.Length;

            // A repeated code continues the earlier value (RFC 3396 section 7).
            options.Set(code, options.Find(code) is { } earlier ? (byte[])[.. earlier.Span, .. data.Span] : data);
        }

        return true;
    }

    private static ReadOnlyMemory<byte> UpToNul(ReadOnlyMemory<byte> field) =>
        field.Span.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
}
