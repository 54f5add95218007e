using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Builds DHCPv6 replies and says where they go.</summary>
internal sealed class Composer6(OptionChooser options, DhcpPorts ports)
{
    /// <summary>A Reply with the two identifiers, wrapped for the relays that the request came through.</summary>
    public static Message6 Begin(Message6 request, Identifier serverId)
    {
        var reply = new Message6
        {
            Type = MessageType6.Reply,
            TransactionId = request.TransactionId,
            Relays = request.Relays.Count == 0 ? [] : request.Relays.Select(Mirror).ToArray(),
        };
        if (!request.ClientId.IsEmpty)
        {
            reply.Options.Add(Code6.ClientId, request.ClientId);
        }

        reply.Options.Add(Code6.ServerId, serverId.Memory);
        return reply;
    }

    /// <summary>The IA that holds a lease and its timers.</summary>
    public static IdentityAssociation Describe(Lease lease, Allotment allotment, ClientRequest request)
    {
        var (t1, t2) = LeaseTerms.Timers(allotment.Subnet.Settings, lease.PreferredLifetime);
        var exclusion = allotment.Pool is { ExcludedPrefix: { } excluded } pool && pool.LeaseLength == lease.PrefixLength
            && request.AsksFor(Code6.PrefixExclude)
            ? Exclusion(excluded, lease.PrefixLength)
            : null;
        return new(lease.Type == LeaseType.Prefix ? Code6.IaPd : Code6.IaNa, lease.Iaid)
        {
            T1 = t1 < t2 ? t1 : 0, // A client discards an IA whose T1 is above its T2 (RFC 8415 section 21.4).
            T2 = t2,
            Entries = { new(lease.Address, lease.PreferredLifetime, lease.ValidLifetime, lease.PrefixLength, exclusion) },
        };
    }

    /// <summary>Whether the configuration gives this client the Server Unicast option (RFC 8415 section 18.4).</summary>
    public bool OffersUnicast(Exchange exchange)
    {
        options.Start(exchange, []);
        return options.Configured(Code6.Unicast) is not null;
    }

    public void Configure(Exchange exchange, Message6 reply, ReadOnlySpan<Pool> pools, RawOption? name)
    {
        options.Start(exchange, pools);
        if (name is { } option)
        {
            options.Add(option.Code, option.Data);
        }

        options.Finish();
        foreach (var chosen in options.Chosen.All)
        {
            reply.Options.Add(chosen.Code, chosen.Data);
        }
    }

    /// <summary>
    /// Encodes a reply for the sender of the request, be that the client or the last relay (RFC 8415 section 18.3.10).
    /// </summary>
    public Reply Post(Exchange exchange, Message6 reply)
    {
        var (request, arrival) = (exchange.Request, exchange.Request.Arrival);
        var port = request.V6!.Relays is not [var nearest, ..] ? ports.Client
            : ports.Relay == 0 || nearest.Options.Contains(Code6.RelaySourcePort) ? arrival.SourcePort
            : ports.Relay;
        var source = arrival.IsUnicast ? arrival.Destination : Address.AnyV6;
        return new(request, (int)reply.Type, Codec6.Encode(reply), source, arrival.Source, port);
    }

    // A relay gets back its interface-id, its downstream port (RFC 8357 section 5.2) and what it asks to have echoed (RFC 4994).
    private static Relay6 Mirror(Relay6 relay)
    {
        OptionList echoed = [];
        var asked = relay.Options.Bytes(Code6.EchoRequest).Span;
        foreach (var (code, data) in relay.Options.Span)
        {
            if (code is Code6.InterfaceId or Code6.RelaySourcePort || ClientRequest.Lists(asked, code))
            {
                echoed.Add(code, data);
            }
        }

        return relay with { Options = echoed };
    }

    // RFC 6603 section 4.2: the excluded prefix's length, then only its bits beyond the delegated prefix.
    private static byte[] Exclusion(Prefix excluded, int delegatedLength)
    {
        var bits = new byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bits, excluded.First.Value << delegatedLength);
        byte[] payload = [(byte)excluded.Length, .. bits[..((excluded.Length - delegatedLength + 7) / 8)]];
        return Tlv.Write(Family.V6, new() { { Code6.PrefixExclude, payload } });
    }
}
