using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>DHCPv6 messages to and from UDP payloads.</summary>
public static class Codec6
{
    /// <summary>The hop limit of RFC 3315. RFC 8415 lowered it to 8, but older relays are still about.</summary>
    public const int MaxRelays = 32;

    internal const int RelayHeaderLength = 34;

    private const int HeaderLength = 4;
    private const string CutShort = "an option runs past its end";

    /// <summary>Reads a message, which goes on referring to <paramref name="packet"/>.</summary>
    /// <param name="fault">What is wrong with the packet, as the end of a sentence.</param>
    public static bool TryParse(
        ReadOnlyMemory<byte> packet, [NotNullWhen(true)] out Message6? message, [NotNullWhen(false)] out string? fault)
    {
        var read = new Message6 { Packet = packet };
        fault = ReadRelays(ref packet, read) ?? ReadInnermost(packet, read);
        message = fault is null ? read : null;
        return fault is null;
    }

    /// <summary>
    /// Writes a message inside its relays: Relay-reply around a server's message, Relay-forward around any other.
    /// </summary>
    public static byte[] Encode(Message6 message)
    {
        var packet = Tlv.Write(Family.V6, message.Options, HeaderLength);
        BinaryPrimitives.WriteUInt32BigEndian(packet, message.TransactionId);
        packet[0] = (byte)message.Type;
        for (var i = message.Relays.Count - 1; i >= 0; i--)
        {
            var relay = message.Relays[i];
            OptionList options = [];
            foreach (var (code, data) in relay.Options.Span)
            {
                options.Add(code, data);
            }

            options.Add(Code6.RelayMessage, packet);
            packet = Tlv.Write(Family.V6, options, RelayHeaderLength);
            packet[0] = (byte)(message.IsFromServer ? MessageType6.RelayReply : MessageType6.RelayForward);
            packet[1] = relay.HopCount;
            relay.LinkAddress.CopyTo(packet.AsSpan(2));
            relay.PeerAddress.CopyTo(packet.AsSpan(18));
        }

        return packet;
    }

    private static string? ReadRelays(ref ReadOnlyMemory<byte> packet, Message6 message)
    {
        List<Relay6>? relays = null;
        var wrapping = MessageType6.RelayForward;
        while (packet.Span is [(byte)MessageType6.RelayForward or (byte)MessageType6.RelayReply, ..] bytes)
        {
            if (bytes.Length < RelayHeaderLength)
            {
                return "a relay header is cut short";
            }

            if (relays?.Count == MaxRelays)
            {
                return $"it is nested in more than {MaxRelays} relays";
            }

            var relay = new Relay6(bytes[1], Address.From(bytes[2..18]), Address.From(bytes[18..RelayHeaderLength]));
            if (!Tlv.TryRead(Family.V6, packet[RelayHeaderLength..], relay.Options))
            {
                return CutShort;
            }

            if (relay.Options.Find(Code6.RelayMessage) is not { } inner)
            {
                return "a relay's wrapping holds no message";
            }

            relay.Options.Remove(Code6.RelayMessage);
            wrapping = bytes[0] == (byte)MessageType6.RelayReply ? MessageType6.RelayReply : wrapping;
            (relays ??= []).Add(relay);
            message.Relays = relays;
            packet = inner;
        }

        message.Type = packet.IsEmpty ? default : (MessageType6)packet.Span[0];
        return wrapping == MessageType6.RelayReply && !message.IsFromServer ? "a Relay-reply holds a client's message" : null;
    }

    private static string? ReadInnermost(ReadOnlyMemory<byte> packet, Message6 message)
    {
        if (packet.Length < HeaderLength)
        {
            return "it is shorter than a DHCPv6 header";
        }

        message.TransactionId = BinaryPrimitives.ReadUInt32BigEndian(packet.Span) & 0xffffff;
        if (!Tlv.TryRead(Family.V6, packet[HeaderLength..], message.Options))
        {
            return CutShort;
        }

        foreach (var option in message.Options.Span)
        {
            if (option.Code is Code6.IaNa or Code6.IaPd && IdentityAssociation.TryParse(option) is null)
            {
                return "an IA option is malformed";
            }
        }

        return null;
    }
}
