using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>RFC 8415 section 7.3.</summary>
public enum MessageType6 : byte
{
    Solicit = 1,
    Advertise = 2,
    Request = 3,
    Confirm = 4,
    Renew = 5,
    Rebind = 6,
    Reply = 7,
    Release = 8,
    Decline = 9,
    Reconfigure = 10,
    InformationRequest = 11,
    RelayForward = 12,
    RelayReply = 13,
}

/// <summary>One relay's wrapping (RFC 8415 section 9). Its options leave out the Relay Message, which the codec handles.</summary>
public sealed record Relay6(byte HopCount, Address LinkAddress, Address PeerAddress)
{
    public OptionList Options { get; init; } = [];
}

/// <summary>A DHCPv6 client or server message with the relays around it. <see cref="Codec6"/> reads and writes it.</summary>
public sealed class Message6
{
    public const int ServerPort = 547;
    public const int ClientPort = 546;

    /// <summary>All_DHCP_Relay_Agents_and_Servers (RFC 8415 section 7.1).</summary>
    public static readonly Address AllAgents = Address.Parse("ff02::1:2");

    /// <summary>All_DHCP_Servers, which relays use when they are given no server address.</summary>
    public static readonly Address AllServers = Address.Parse("ff05::1:3");

    /// <summary>The bytes that it was read from, relays included; empty for a message that was built.</summary>
    public ReadOnlyMemory<byte> Packet { get; internal init; }

    /// <summary>The type of the innermost message.</summary>
    public MessageType6 Type { get; set; }

    /// <summary>24 bits.</summary>
    public uint TransactionId { get; set; }

    public OptionList Options { get; } = [];

    /// <summary>Outermost first: the first is nearest the server and the last is nearest the client.</summary>
    public IReadOnlyList<Relay6> Relays { get; set; } = [];

    public bool IsFromServer => Type is MessageType6.Advertise or MessageType6.Reply or MessageType6.Reconfigure;

    public ReadOnlyMemory<byte> ClientId => Options.Bytes(Code6.ClientId);

    public ReadOnlyMemory<byte> ServerId => Options.Bytes(Code6.ServerId);

    /// <summary>The well-formed IA_NA and IA_PD options, read afresh on each call.</summary>
    public List<IdentityAssociation> ReadAssociations()
    {
        List<IdentityAssociation> associations = [];
        foreach (var option in Options.Span)
        {
            if (IdentityAssociation.TryParse(option) is { } association)
            {
                associations.Add(association);
            }
        }

        return associations;
    }

    public void Add(IdentityAssociation association) => Options.Add(association.Code, association.Encode());

    /// <summary>An option of the relay nearest the client that has it; null if none has.</summary>
    public ReadOnlyMemory<byte>? RelayOption(int code)
    {
        for (var i = Relays.Count - 1; i >= 0; i--)
        {
            if (Relays[i].Options.Find(code) is { } data)
            {
                return data;
            }
        }

        return null;
    }
}
