using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Explaining;

/// <summary>A client that somebody asks about, in one family. Where it is left open, it is put in the likeliest place.</summary>
public sealed record DescribedClient(MacAddress Mac)
{
    /// <summary>
    /// What it sends, besides the message type and its IA. Without option 1, a DHCPv6 client gets a DUID made from its MAC.
    /// </summary>
    public IReadOnlyList<RawOption> Options { get; init; } = [];

    /// <summary>The codes that it asks for.</summary>
    public IReadOnlyList<int> Requests { get; init; } = [];

    /// <summary>The interface on which we hear it.</summary>
    public string? Interface { get; init; }

    /// <summary>giaddr, or the link address of its relay.</summary>
    public Address? Relay { get; init; }

    public Identifier CircuitId { get; init; }

    public Identifier RemoteId { get; init; }

    /// <summary>With no interface or relay given, it is in the subnet of this address, or else in the first subnet.</summary>
    public Address? Near { get; init; }

    internal Message4 Discover(Address? relay)
    {
        var message = new Message4 { Type = MessageType4.Discover, HardwareAddress = Mac.ToBytes(), RelayAddress = relay ?? default };
        message.Options.Add(
            Code4.ParameterRequestList, Requests.Where(code => code <= byte.MaxValue).Select(code => (byte)code).ToArray());
        var agent = Present((AgentCode.CircuitId, CircuitId.Memory), (AgentCode.RemoteId, RemoteId.Memory));
        if (agent.Count > 0)
        {
            message.Options.Add(Code4.RelayAgentInformation, Tlv.Write(Family.V4, agent));
        }

        SetOwn(message.Options);
        return message;
    }

    internal Message6 Solicit(Address? relay)
    {
        var message = new Message6 { Type = MessageType6.Solicit };
        message.Options.Add(Code6.ClientId, Duid.LinkLayer(Mac).Memory);
        message.Options.Add(Code6.OptionRequest, Requests.SelectMany(code => new[] { (byte)(code >> 8), (byte)code }).ToArray());
        message.Add(new(Code6.IaNa, 1));
        var remoteId = RemoteId.IsEmpty ? [] : (byte[])[0, 0, 0, 0, .. RemoteId.Span];
        var added = Present((Code6.InterfaceId, CircuitId.Memory), (Code6.RemoteId, remoteId));
        if (relay is not null || added.Count > 0)
        {
            message.Relays = [new(0, relay ?? Address.AnyV6, Placement.LinkLocal) { Options = added }];
        }

        SetOwn(message.Options);
        return message;
    }

    private static OptionList Present(params ReadOnlySpan<(int Code, ReadOnlyMemory<byte> Data)> options)
    {
        OptionList present = [];
        foreach (var (code, data) in options)
        {
            if (!data.IsEmpty)
            {
                present.Add(code, data);
            }
        }

        return present;
    }

    private void SetOwn(OptionList options)
    {
        foreach (var (code, data) in Options)
        {
            options.Set(code, data);
        }
    }
}
