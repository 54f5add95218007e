using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>One of our interfaces, with its usable addresses of one family, the primary one first.</summary>
public sealed record Link(string Name, int Index, IReadOnlyList<Address> Addresses, int Mtu = 1500);

/// <summary>Where a packet came in.</summary>
/// <param name="Destination">The destination in its IP header: ours, broadcast or multicast.</param>
public readonly record struct Arrival(Link Link, Address Source, int SourcePort, Address Destination)
{
    /// <summary>Whether it was sent to one of our own addresses.</summary>
    public bool IsUnicast => !Destination.IsMulticast && Destination != Address.Broadcast;
}

/// <summary>A client's message in the terms that both families share. The bytes in it come from the wire: trust none.</summary>
public sealed class ClientRequest
{
    private const int EnterpriseLength = 4;

    public ClientRequest(Message4 message, Arrival arrival)
    {
        (V4, Arrival, Options, TransactionId) = (message, arrival, message.Options, message.TransactionId);
        Hardware = new(message.HardwareAddress, message.HardwareType);
    }

    /// <param name="hardware">DHCPv6 has no field for it; see <see cref="Hardware.Find"/>.</param>
    public ClientRequest(Message6 message, Arrival arrival, Hardware hardware) =>
        (V6, Arrival, Options, TransactionId, Hardware) = (message, arrival, message.Options, message.TransactionId, hardware);

    public Family Family => V4 is null ? Family.V6 : Family.V4;

    public Message4? V4 { get; }

    public Message6? V6 { get; }

    public Arrival Arrival { get; }

    public string Interface => Arrival.Link.Name;

    /// <summary>The client's own options, raw.</summary>
    public OptionList Options { get; }

    public uint TransactionId { get; }

    /// <summary>Such as "Discover" or "Renew".</summary>
    public string MessageType => V4?.Type.ToString() ?? V6!.Type.ToString();

    public Hardware Hardware { get; }

    public MacAddress? Mac => MacAddress.From(Hardware.Address.Span);

    /// <summary>Option 61, or the DUID; empty if absent.</summary>
    public ReadOnlyMemory<byte> ClientId => Options.Bytes(V4 is null ? Code6.ClientId : Code4.ClientId);

    /// <summary>giaddr, or the link address nearest the client that is not <c>::</c>; null if there is none.</summary>
    public Address? Relay => V4 is null
        ? V6!.Relays.LastOrDefault(relay => !relay.LinkAddress.IsUnspecified)?.LinkAddress
        : V4.IsRelayed ? V4.RelayAddress : null;

    /// <summary>Sub-option 1 of option 82, or the interface-id of the relay nearest the client; empty if absent.</summary>
    public ReadOnlyMemory<byte> CircuitId =>
        (V4 is null ? V6!.RelayOption(Code6.InterfaceId) : V4.AgentOption(AgentCode.CircuitId)).GetValueOrDefault();

    /// <summary>Sub-option 2 of option 82, or option 37 without its enterprise number; empty if absent.</summary>
    public ReadOnlyMemory<byte> RemoteId => V4 is not null
        ? V4.AgentOption(AgentCode.RemoteId).GetValueOrDefault()
        : V6!.RelayOption(Code6.RemoteId) is { Length: > EnterpriseLength } data ? data[EnterpriseLength..] : default;

    /// <summary>The bytes that it was read from.</summary>
    internal ReadOnlyMemory<byte> Packet => V4?.Packet ?? V6!.Packet;

    /// <summary>How often it was put back to be decided again, after a probe or a lost race with another node.</summary>
    internal int Retries { get; set; }

    /// <summary>Whether the code is in the client's parameter request list or Option Request option.</summary>
    public bool AsksFor(int code) => V4 is null
        ? Lists(Options.Bytes(Code6.OptionRequest).Span, code)
        : code <= byte.MaxValue && Options.Bytes(Code4.ParameterRequestList).Span.Contains((byte)code);

    /// <summary>Reads a packet of the family that it arrived in; null if it is malformed.</summary>
    internal static ClientRequest? TryRead(
        ReadOnlyMemory<byte> packet, Arrival arrival, IReadOnlyList<MacSource> macSources, out string? fault)
    {
        if (arrival.Source.Family == Family.V4)
        {
            return Codec4.TryParse(packet, out var v4, out fault) ? new(v4, arrival) : null;
        }

        return Codec6.TryParse(packet, out var v6, out fault)
            ? new(v6, arrival, Hardware.Find(v6, arrival.Source, macSources))
            : null;
    }

    /// <summary>Whether a run of two-byte codes holds this one.</summary>
    internal static bool Lists(ReadOnlySpan<byte> codes, int code)
    {
        for (; codes.Length >= 2; codes = codes[2..])
        {
            if (((codes[0] << 8) | codes[1]) == code)
            {
                return true;
            }
        }

        return false;
    }
}
