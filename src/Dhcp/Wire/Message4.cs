using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>The value of option 53 (RFC 2132 section 9.6).</summary>
public enum MessageType4 : byte
{
    /// <summary>The message has no option 53.</summary>
    Bootp = 0,
    Discover = 1,
    Offer = 2,
    Request = 3,
    Decline = 4,
    Ack = 5,
    Nak = 6,
    Release = 7,
    Inform = 8,
}

/// <summary>A DHCPv4 or BOOTP message (RFC 2131 section 2). <see cref="Codec4"/> reads and writes it.</summary>
public sealed class Message4
{
    public const int ServerPort = 67;
    public const int ClientPort = 68;
    public const byte Ethernet = 1;

    private const ushort BroadcastFlag = 0x8000;

    // Every value of option 53, so that setting the type allocates nothing.
    private static readonly byte[] TypeBytes = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];

    /// <summary>The bytes that it was read from; empty for a message that was built.</summary>
    public ReadOnlyMemory<byte> Packet { get; internal init; }

    /// <summary>op is BOOTREPLY.</summary>
    public bool IsReply { get; set; }

    public byte HardwareType { get; set; } = Ethernet;

    public byte Hops { get; set; }

    public uint TransactionId { get; set; }

    public ushort Seconds { get; set; }

    public ushort Flags { get; set; }

    public bool Broadcast
    {
        get => (Flags & BroadcastFlag) != 0;
        set => Flags = (ushort)(value ? Flags | BroadcastFlag : Flags & ~BroadcastFlag);
    }

    /// <summary>ciaddr.</summary>
    public Address ClientAddress { get; set; }

    /// <summary>yiaddr.</summary>
    public Address YourAddress { get; set; }

    /// <summary>siaddr.</summary>
    public Address NextServer { get; set; }

    /// <summary>giaddr.</summary>
    public Address RelayAddress { get; set; }

    /// <summary>The hlen bytes of chaddr; at most 16.</summary>
    public ReadOnlyMemory<byte> HardwareAddress { get; set; }

    /// <summary>sname up to its first NUL; at most 64 bytes.</summary>
    public ReadOnlyMemory<byte> ServerName { get; set; }

    /// <summary>file up to its first NUL; at most 128 bytes.</summary>
    public ReadOnlyMemory<byte> BootFile { get; set; }

    /// <summary>Each code once, whole: the codec splits, joins and overloads, and option 52 never shows here.</summary>
    public OptionList Options { get; } = [];

    public MessageType4 Type
    {
        get => Options.Bytes(Code4.MessageType).Span is [var type] ? (MessageType4)type : MessageType4.Bootp;
        set
        {
            if (value == MessageType4.Bootp)
            {
                Options.Remove(Code4.MessageType);
            }
            else
            {
                Options.Set(Code4.MessageType, TypeBytes.AsMemory((int)value, 1));
            }
        }
    }

    public bool IsRelayed => !RelayAddress.IsUnspecified;

    public Address? ServerId => Options.Address4(Code4.ServerId);

    public Address? RequestedAddress => Options.Address4(Code4.RequestedAddress);

    /// <summary>A sub-option of option 82; null if it is absent.</summary>
    public ReadOnlyMemory<byte>? AgentOption(int code) => Tlv.Find(Family.V4, Options.Bytes(Code4.RelayAgentInformation), code);
}
