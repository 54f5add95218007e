using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Builds DHCPv4 replies (RFC 2131 table 3) and says where they go.</summary>
internal sealed class Composer4(OptionChooser options, DhcpPorts ports)
{
    private readonly List<int> _leftOut = [];

    /// <summary>Without these a reply is useless, so they are the last to be left out when room is short.</summary>
    private static ReadOnlySpan<byte> Essential =>
        [Code4.ServerId, Code4.LeaseTime, Code4.RenewalTime, Code4.RebindingTime, Code4.SubnetMask, Code4.Routers];

    /// <summary>Whether a relay or the configuration may have put this address in option 54 in place of ours.</summary>
    public static bool IsAlias(Exchange exchange, Address named)
    {
        List<OptionSet?> scopes = [exchange.Configuration.Options, exchange.Client.Reservation?.Options];
        foreach (var subnet in exchange.Link)
        {
            scopes.AddRange([subnet.Options, subnet.Network?.Options, .. subnet.Pools.Select(pool => pool.Options)]);
        }

        scopes.AddRange(exchange.Configuration.Classes.Defined.Select(defined => defined.Options));
        var bytes = named.ToBytes();
        return Override(exchange) == named
            || scopes.Exists(scope => scope?.Find(Code4.ServerId, exchange.Client.Classes)?.Data.Span.SequenceEqual(bytes) == true);
    }

    /// <summary>An OFFER or ACK; for an INFORM there is no lease.</summary>
    public Message4 Configure(Exchange exchange, MessageType4 type, ReadOnlySpan<Pool> pools, Lease? lease, RawOption? name)
    {
        var reply = Begin(exchange, type, pools);
        reply.YourAddress = lease?.Address ?? default;
        SetBootFields(exchange, reply);
        if (lease is not null)
        {
            AddTimes(exchange.Settings, lease.ValidLifetime);
        }

        if (name is { } option)
        {
            options.Add(option.Code, option.Data);
        }

        options.Finish();
        return End(exchange.Request.V4!, reply);
    }

    public Message4 Nak(Exchange exchange)
    {
        var reply = Begin(exchange, MessageType4.Nak, []);

        // The client may not have a usable address, so its relay must broadcast (RFC 2131 section 4.3.2).
        reply.Broadcast |= reply.IsRelayed;
        return End(exchange.Request.V4!, reply);
    }

    /// <summary>Encodes a reply within the size that the client accepts, and addresses it (RFC 2131 section 4.1).</summary>
    public Reply Post(Exchange exchange, Message4 reply)
    {
        var request = exchange.Request;
        var accepted = Math.Min(request.Options.Number(Code4.MaxMessageSize) ?? 0, request.Arrival.Link.Mtu);
        var limit = (int)Math.Clamp(accepted - Codec4.HeadersLength, Codec4.SafeLength, DatagramBatch.MaxPayload);
        _leftOut.Clear();
        var payload = Codec4.Encode(reply, limit, _leftOut);
        _leftOut.ForEach(reply.Options.Remove);
        var (destination, port, frame) = Route(exchange, reply);
        return new(request, (int)reply.Type, payload, exchange.Client.ServerAddress.GetValueOrDefault(), destination, port)
        {
            Frame = frame,
            LeftOut = _leftOut.Count == 0 ? [] : _leftOut.ToArray(),
        };
    }

    // RFC 5107: the relay wants renewals to pass through it.
    private static Address? Override(Exchange exchange) =>
        exchange.Request.V4!.AgentOption(AgentCode.ServerIdOverride) is { Length: 4 } address ? Address.From(address.Span) : null;

    // Each field on its own goes by host, then class, then subnet.
    private static void SetBootFields(Exchange exchange, Message4 reply)
    {
        var (next, name, file) = exchange.Client.Reservation?.Boot ?? BootFields.None;
        foreach (var member in exchange.Client.Classes.Attached)
        {
            (next, name, file) =
                (next ?? member.Boot.NextServer, name ?? member.Boot.ServerHostname, file ?? member.Boot.BootFileName);
        }

        var weakest = exchange.Settings.Boot;
        reply.NextServer = next ?? weakest.NextServer ?? default;
        reply.ServerName = (name ?? weakest.ServerHostname) is { } server ? Encoding.UTF8.GetBytes(server) : null;
        reply.BootFile = (file ?? weakest.BootFileName) is { } path ? Encoding.UTF8.GetBytes(path) : null;
    }

    private Message4 Begin(Exchange exchange, MessageType4 type, ReadOnlySpan<Pool> pools)
    {
        var request = exchange.Request.V4!;
        options.Start(exchange, pools);
        var ours = exchange.Client.ServerAddress.GetValueOrDefault();
        options.Chosen.Add(Override(exchange) is { } relay
            ? new(Code4.ServerId, relay.ToBytes(), OptionOrigin.Relay)
            : options.Configured(Code4.ServerId) ?? new(Code4.ServerId, ours.ToBytes(), OptionOrigin.Server));
        if (exchange.Configuration.EchoClientId)
        {
            Echo(request, Code4.ClientId); // RFC 6842
        }

        Echo(request, Code4.SubnetSelection); // RFC 3011 section 2

        // The answer to an INFORM goes straight to the client (RFC 2131 section 4.3.5), so no relay would strip option 82.
        var skipsRelay = request.Type == MessageType4.Inform && !request.ClientAddress.IsUnspecified;
        if (!skipsRelay)
        {
            Echo(request, Code4.RelayAgentInformation); // RFC 3046 section 2.2
        }

        return new()
        {
            IsReply = true,
            Type = request.Type == MessageType4.Bootp ? MessageType4.Bootp : type,
            HardwareType = request.HardwareType,
            HardwareAddress = request.HardwareAddress,
            Hops = skipsRelay ? default : request.Hops,
            TransactionId = request.TransactionId,
            Flags = request.Flags,
            Broadcast = request.Broadcast || (request.Type == MessageType4.Inform && request.IsRelayed && !skipsRelay),
            ClientAddress = type == MessageType4.Ack ? request.ClientAddress : default,
            RelayAddress = skipsRelay ? default : request.RelayAddress,
        };
    }

    private void Echo(Message4 request, int code)
    {
        if (request.Options.Bytes(code) is { IsEmpty: false } data)
        {
            options.Add(code, data);
        }
    }

    private void AddTimes(ScopeSettings settings, uint lifetime)
    {
        options.Add(Code4.LeaseTime, lifetime);
        var (t1, t2) = LeaseTerms.Timers(settings, lifetime);
        var rebinds = t2 > 0 && t2 < lifetime;
        if (t1 > 0 && t1 < (rebinds ? t2 : lifetime))
        {
            options.Add(Code4.RenewalTime, t1);
        }

        if (rebinds)
        {
            options.Add(Code4.RebindingTime, t2);
        }
    }

    private Message4 End(Message4 request, Message4 reply)
    {
        foreach (var essential in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var (code, data, _, _) in options.Chosen.All)
            {
                // Codes 50 to 61 are DHCP's own (RFC 2132 section 9), and the codec sees to 52 and 53.
                var isBarred = code is Code4.Overload or Code4.MessageType
                    || (request.Type == MessageType4.Bootp && code is >= Code4.RequestedAddress and <= Code4.ClientId);
                if (Essential.Contains((byte)code) == essential && !isBarred)
                {
                    reply.Options.Add(code, data);
                }
            }
        }

        return reply;
    }

    private (Address Destination, int Port, MacAddress? Frame) Route(Exchange exchange, Message4 reply)
    {
        var (request, arrival) = (exchange.Request.V4!, exchange.Request.Arrival);
        if (reply.IsRelayed)
        {
            var toSourcePort = ports.Relay == 0 || request.AgentOption(AgentCode.SourcePort) is not null;
            return (reply.RelayAddress, toSourcePort ? arrival.SourcePort : ports.Relay, null);
        }

        // A NAK is broadcast, but that would never reach a client that renews from beyond a router.
        var isNak = reply.Type == MessageType4.Nak;
        var isFarAway = arrival.IsUnicast && Classifier.OurAddressIn(exchange.Client.Subnet, arrival.Link) is null;
        if (!request.ClientAddress.IsUnspecified && (!isNak || isFarAway))
        {
            return (request.ClientAddress, ports.Client, null);
        }

        if (request.Type == MessageType4.Inform)
        {
            return (arrival.Source, ports.Client, null);
        }

        return !isNak && !request.Broadcast && request.HardwareType == Message4.Ethernet && exchange.Request.Mac is { } mac
            ? (reply.YourAddress, ports.Client, mac)
            : (Address.Broadcast, ports.Client, EthernetSocket.Broadcast);
    }
}
