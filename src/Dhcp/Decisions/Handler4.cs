using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>What a server does with each DHCPv4 message (RFC 2131 section 4.3).</summary>
/// <param name="canProbe">False where there is no link to probe on.</param>
internal sealed class Handler4(Allocator allocator, HeldOffers offers, LeaseClerk clerk, Composer4 composer, bool canProbe)
{
    /// <summary>RFC 1542 section 4.1.1.</summary>
    private const int MaxHops = 16;

    /// <summary>Kea's limit, so that every lease can be exported.</summary>
    private const int MaxClientId = 255;

    /// <summary>The addresses of all the interfaces that we serve. A request that names any of them is for us.</summary>
    public IReadOnlySet<Address> OurAddresses { get; set; } = new HashSet<Address>();

    /// <summary>Why no server would act on a message; null if one would.</summary>
    public static string? Fault(Message4 message, DhcpConfiguration configuration)
    {
        var idLength = message.Options.Bytes(Code4.ClientId).Length;
        return message.Type switch
        {
            _ when message.IsReply => "it is a reply",
            _ when message.Hops > MaxHops => $"it has passed more than {MaxHops} relays",
            _ when !IsHost(message.RelayAddress) || !IsHost(message.ClientAddress) => "giaddr or ciaddr is not a host's address",
            _ when message.HardwareAddress.IsEmpty && idLength == 0 => "it has neither a hardware address nor a client id",
            _ when idLength > MaxClientId => $"its client id is longer than {MaxClientId} bytes",
            MessageType4.Bootp when !configuration.Bootp => "it is a BOOTP request, and hooks-libraries has no libdhcp_bootp.so",
            MessageType4.Discover when message.ServerId is not null && !configuration.Compatibility.IgnoreServerIdentifier =>
                "a DISCOVER may not name a server",
            MessageType4.Offer or MessageType4.Ack or MessageType4.Nak or > MessageType4.Inform =>
                $"message type {message.Type} is not one that a server answers",
            _ => null,
        };
    }

    public Decision Handle(Exchange exchange)
    {
        var message = exchange.Request.V4!;
        if (message.ServerId is { } named && !IsUs(exchange, named))
        {
            offers.Withdraw(clerk.Claimant(exchange, null));
            var silence = exchange.Silence(DropReason.OtherServer, $"it is for server {named}");
            return message.Type == MessageType4.Request ? silence with { ChosenServer = named.ToString() } : silence;
        }

        return message.Type switch
        {
            MessageType4.Release => GiveUp(exchange, message.ClientAddress, clerk.TryRelease),
            MessageType4.Decline => GiveUp(exchange, message.RequestedAddress, clerk.TryDecline),
            _ when exchange.Client.Subnet is null =>
                exchange.Silence(DropReason.NoSubnet, SubnetSelection.WhyNone(exchange.Request, exchange.Configuration)),
            MessageType4.Inform => Inform(exchange, message),
            MessageType4.Request => Request(exchange, message),
            _ => Allocate(exchange, message),
        };
    }

    private static bool IsHost(Address address) => !address.IsMulticast && address != Address.Broadcast;

    private bool IsUs(Exchange exchange, Address named) =>
        named == exchange.Client.ServerAddress
        || exchange.Configuration.Compatibility.IgnoreServerIdentifier
        || exchange.Request.Arrival.Link.Addresses.Contains(named)
        || OurAddresses.Contains(named)
        || Composer4.IsAlias(exchange, named);

    private Decision Allocate(Exchange exchange, Message4 message)
    {
        var claimant = clerk.Claimant(exchange, message.RequestedAddress);
        if (allocator.Choose(claimant) is not { } allotment)
        {
            return exchange.Silence(
                DropReason.NoFreeAddress,
                $"no pool that this client may use in subnet {exchange.Client.Subnet} has a free address");
        }

        if (NeedsProbe(claimant, allotment))
        {
            var draft = claimant.Draft(allotment);
            offers.Hold(claimant, draft);
            var from = Classifier.OurAddressIn(allotment.Subnet, exchange.Request.Arrival.Link);
            return new Probe(exchange.Client, draft, from, allotment.Subnet.Settings.PingCheck);
        }

        // BOOTP has no second step.
        return Give(claimant, allotment, isOffer: message.Type == MessageType4.Discover);
    }

    private bool NeedsProbe(Claimant claimant, Allotment allotment)
    {
        var (check, now) = (allotment.Subnet.Settings.PingCheck, claimant.Exchange.Now);
        var isStillTheirs = claimant.Current is { } own && own.Address == allotment.Address
            && (own.IsActive(now) || now - own.LastTransaction < check.RecentSeconds);
        return canProbe && check.Enabled && !allotment.IsReserved && !isStillTheirs && !offers.WasProbed(allotment.Address);
    }

    private Decision Request(Exchange exchange, Message4 message)
    {
        if ((message.RequestedAddress ?? message.ClientAddress) is not { IsUnspecified: false } wanted)
        {
            return exchange.Silence(DropReason.Invalid, "a REQUEST must name an address");
        }

        var claimant = clerk.Claimant(exchange, wanted);
        var isRebooting = message.ServerId is null && message.RequestedAddress is not null;
        if (isRebooting && claimant.Current?.Address != wanted)
        {
            // RFC 2131 section 4.3.2: a client that we have no record of may well be another server's.
            return claimant.Current is { } own ? Refuse(exchange, $"it asked for {wanted}, but its lease is {own.Address}")
                : exchange.Settings.Authoritative ? Refuse(exchange, $"it asked for {wanted}, but has no lease here")
                : exchange.Silence(
                    DropReason.UnknownLease, $"it asked for {wanted}, but has no lease here, and we are not authoritative");
        }

        if (allocator.Confirm(claimant, wanted, out var objection) is { } allotment)
        {
            return Give(claimant, allotment, isOffer: false);
        }

        // Two servers may share a subnet. A client that extends the other's lease must not lose it on our word.
        return message.ServerId is null && claimant.Current is null && allocator.IsForeign(claimant, wanted)
            ? exchange.Silence(DropReason.UnknownLease, $"{wanted} is not an address that we give out")
            : Refuse(exchange, objection);
    }

    private Answer Give(Claimant claimant, Allotment allotment, bool isOffer)
    {
        var (exchange, request) = (claimant.Exchange, claimant.Exchange.Request.V4!);
        var lifetime = request.Type == MessageType4.Bootp
            ? Lease.Infinite
            : LeaseTerms.Lifetimes(exchange, allotment.Subnet).Valid.For(request.Options.Number(Code4.LeaseTime));
        ReadOnlySpan<Pool> pools = allotment.Pool is { } pool ? [pool] : [];
        Classifier.Settle(exchange, allotment.Subnet, pools);
        var name = ClientName.For(exchange, allotment.Address);
        var lease = claimant.Draft(allotment) with { ValidLifetime = lifetime, Hostname = name.Hostname };
        var reply = composer.Configure(exchange, isOffer ? MessageType4.Offer : MessageType4.Ack, pools, lease, name.Option);
        var answer = new Answer(exchange.Client) { Reply = composer.Post(exchange, reply) };
        if (isOffer)
        {
            clerk.Offer(answer, claimant, lease, reply.Options);
        }
        else
        {
            clerk.Grant(answer, claimant, lease, reply.Options);
        }

        return answer;
    }

    private Answer Refuse(Exchange exchange, string objection)
    {
        var reply = composer.Nak(exchange);
        return new(exchange.Client)
        {
            Reply = composer.Post(exchange, reply),
            Events = { exchange.Event(DhcpEventKind.Refused) with { Detail = objection, Sent = reply.Options } },
        };
    }

    private Decision Inform(Exchange exchange, Message4 message)
    {
        if (message.ClientAddress.IsUnspecified && exchange.Request.Arrival.Source.IsUnspecified)
        {
            return exchange.Silence(DropReason.Invalid, "an INFORM must come from an address");
        }

        Classifier.Settle(exchange, exchange.SubnetOf(message.ClientAddress) ?? exchange.Client.Subnet, []);
        var reply = composer.Configure(exchange, MessageType4.Ack, [], null, null);
        return new Answer(exchange.Client)
        {
            Reply = composer.Post(exchange, reply),
            Events = { exchange.Event(DhcpEventKind.Informed) with { Sent = reply.Options } },
        };
    }

    private Decision GiveUp(Exchange exchange, Address? address, Func<Answer, Claimant, bool> tryEnd)
    {
        var answer = new Answer(exchange.Client);
        return tryEnd(answer, clerk.Claimant(exchange, address))
            ? answer
            : exchange.Silence(
                DropReason.UnknownLease, address is null ? "it names no address" : $"this client does not hold {address}");
    }
}
