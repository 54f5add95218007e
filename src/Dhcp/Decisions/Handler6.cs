using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>What a server does with each DHCPv6 message (RFC 8415 section 18.3).</summary>
internal sealed class Handler6(Allocator allocator, HeldOffers offers, LeaseClerk clerk, Composer6 composer)
{
    /// <summary>The most leases that one message can ask for.</summary>
    public const int MaxAssociations = 32;

    private static readonly Status Done = new(StatusCode.Success, "Done.");
    private static readonly Status NoBinding = new(StatusCode.NoBinding, "This server has no such lease.");

    /// <summary>Why a message must be discarded (RFC 8415 section 16); null if it need not.</summary>
    public static string? Fault(ClientRequest request)
    {
        var message = request.V6!;
        var isToAnyServer = message.Type is MessageType6.Solicit or MessageType6.Confirm or MessageType6.Rebind;
        var isToOneServer = message.Type is MessageType6.Request or MessageType6.Renew or MessageType6.Release or MessageType6.Decline;
        var (clientIds, serverIds, associations) = (0, 0, 0);
        foreach (var (code, data) in message.Options.Span)
        {
            if (code is Code6.ClientId or Code6.ServerId && data.Length is < Duid.MinLength or > Duid.MaxLength)
            {
                return $"a DUID has {Duid.MinLength} to {Duid.MaxLength} bytes, not {data.Length}";
            }

            clientIds += code == Code6.ClientId ? 1 : 0;
            serverIds += code == Code6.ServerId ? 1 : 0;
            associations += code is Code6.IaNa or Code6.IaPd ? 1 : 0;
        }

        var isInforming = message.Type == MessageType6.InformationRequest;
        return !(isToAnyServer || isToOneServer || isInforming) ? $"message type {message.Type} is not one that a server answers"
            : clientIds > 1 || serverIds > 1 ? "it has two client ids or two server ids"
            : clientIds == 0 && !isInforming ? "it has no client id"
            : isToAnyServer && serverIds > 0 ? $"a {message.Type} may not name a server"
            : isToOneServer && serverIds == 0 ? $"a {message.Type} must name a server"
            : isInforming && associations > 0 ? "an Information-Request may not ask for leases"
            : associations > MaxAssociations ? $"it has more than {MaxAssociations} IAs"
            : !isToOneServer && IsDirectUnicast(request) ? $"a {message.Type} must be multicast"
            : null;
    }

    public Decision Handle(Exchange exchange, Identifier serverId)
    {
        var message = exchange.Request.V6!;
        if (!message.ServerId.IsEmpty && !message.ServerId.Span.SequenceEqual(serverId.Span))
        {
            message.ReadAssociations().ForEach(association => offers.Withdraw(Claimant(exchange, association, null)));
            var named = new Identifier(message.ServerId.Span).ToString();
            var silence = exchange.Silence(DropReason.OtherServer, $"it is for server {named}");
            return message.Type == MessageType6.Request ? silence with { ChosenServer = named } : silence;
        }

        var reply = Composer6.Begin(message, serverId);
        var answer = new Answer(exchange.Client);
        if (IsDirectUnicast(exchange.Request) && !composer.OffersUnicast(exchange))
        {
            Refuse(exchange, answer, reply, new(StatusCode.UseMulticast, "Use multicast."), "it was unicast, which we did not invite");
        }
        else if (message.Type is MessageType6.Release or MessageType6.Decline)
        {
            GiveUp(exchange, answer, reply);
        }
        else if (message.Type == MessageType6.InformationRequest)
        {
            Inform(exchange, answer, reply);
        }
        else if (message.Type != MessageType6.Confirm)
        {
            Assign(exchange, answer, reply);
        }
        else if (Confirm(exchange, answer, reply) is { } silence)
        {
            return silence;
        }

        answer.Reply = composer.Post(exchange, reply);
        return answer;
    }

    private static bool IsDirectUnicast(ClientRequest request) => request.V6!.Relays.Count == 0 && request.Arrival.IsUnicast;

    private static void Refuse(Exchange exchange, Answer answer, Message6 reply, Status status, string why)
    {
        reply.Options.Add(Code6.StatusCode, status.Encode());
        answer.Events.Add(exchange.Event(DhcpEventKind.Refused) with { Detail = why, Sent = reply.Options });
    }

    private Claimant Claimant(Exchange exchange, IdentityAssociation association, Address? wanted) =>
        clerk.Claimant(exchange, wanted, association.IsPrefix ? LeaseType.Prefix : LeaseType.Address, association.Iaid);

    private void Inform(Exchange exchange, Answer answer, Message6 reply)
    {
        Classifier.Settle(exchange, exchange.Client.Subnet, []);
        composer.Configure(exchange, reply, [], null);
        answer.Events.Add(exchange.Event(DhcpEventKind.Informed) with { Sent = reply.Options });
    }

    // RFC 8415 section 18.3.3: a server that cannot tell stays silent.
    private Silence? Confirm(Exchange exchange, Answer answer, Message6 reply)
    {
        var entries = exchange.Request.V6!.ReadAssociations().Where(ia => !ia.IsPrefix).SelectMany(ia => ia.Entries).ToList();
        if (entries.Count == 0 || exchange.Client.Subnet is null)
        {
            return entries.Count == 0
                ? exchange.Silence(DropReason.Invalid, "a Confirm must name an address")
                : exchange.Silence(DropReason.NoSubnet, SubnetSelection.WhyNone(exchange.Request, exchange.Configuration));
        }

        if (entries.FindIndex(entry => exchange.SubnetOf(entry.Address) is null) is >= 0 and var stray)
        {
            Refuse(exchange, answer, reply, new(StatusCode.NotOnLink, "An address is not on this link."), $"{entries[stray].Address} is not on its link");
        }
        else
        {
            reply.Options.Add(Code6.StatusCode, Done.Encode());
            Inform(exchange, answer, reply);
        }

        return null;
    }

    // RFC 8415 sections 18.3.7 and 18.3.8: the message succeeds, and only the IAs that we know nothing of come back.
    private void GiveUp(Exchange exchange, Answer answer, Message6 reply)
    {
        var message = exchange.Request.V6!;
        var isRelease = message.Type == MessageType6.Release;
        foreach (var association in message.ReadAssociations().Where(association => isRelease || !association.IsPrefix))
        {
            var ended = association.Entries.Select(entry => Claimant(exchange, association, entry.Address))
                .Count(claimant => isRelease ? clerk.TryRelease(answer, claimant) : clerk.TryDecline(answer, claimant));
            if (ended == 0)
            {
                reply.Add(new(association.Code, association.Iaid) { Status = NoBinding });
            }
        }

        reply.Options.Add(Code6.StatusCode, Done.Encode());
    }

    private void Assign(Exchange exchange, Answer answer, Message6 reply)
    {
        var message = exchange.Request.V6!;
        if (message.Type == MessageType6.Solicit && exchange.Settings.RapidCommit && message.Options.Contains(Code6.RapidCommit))
        {
            reply.Options.Add(Code6.RapidCommit, ReadOnlyMemory<byte>.Empty);
        }
        else if (message.Type == MessageType6.Solicit)
        {
            reply.Type = MessageType6.Advertise;
        }

        var claims = message.ReadAssociations().DistinctBy(asked => (asked.Code, asked.Iaid)).Select(asked => Allot(exchange, asked)).ToList();
        var allotments = claims.Select(claim => claim.Allotment).OfType<Allotment>().ToList();
        Pool[] pools = [.. allotments.Select(allotment => allotment.Pool).OfType<Pool>()];
        Classifier.Settle(exchange, allotments is [var first, ..] ? first.Subnet : exchange.Client.Subnet, pools);
        var name = ClientName.For(exchange, claims.Find(claim => !claim.Asked.IsPrefix)?.Allotment?.Address);
        foreach (var claim in claims)
        {
            reply.Add(Fill(claim, answer, reply, name.Hostname));
        }

        composer.Configure(exchange, reply, pools, name.Option);
    }

    private Claim Allot(Exchange exchange, IdentityAssociation asked)
    {
        var hint = asked.Entries.FirstOrDefault();
        var claimant = Claimant(exchange, asked, hint.Address.IsUnspecified ? null : hint.Address);
        if (exchange.Client.Subnet is null || allocator.Choose(claimant, asked.IsPrefix ? hint.PrefixLength : 0) is not { } allotment)
        {
            return new(asked, claimant, null, null);
        }

        // A client discards an address that is preferred for longer than it is valid (RFC 8415 section 21.6).
        var (valid, preferred) = LeaseTerms.Lifetimes(exchange, allotment.Subnet);
        var lifetime = valid.For(hint.ValidLifetime == 0 ? null : hint.ValidLifetime);
        var lease = claimant.Draft(allotment) with
        {
            ValidLifetime = lifetime,
            PreferredLifetime = Math.Min(lifetime, preferred.For(hint.PreferredLifetime == 0 ? null : hint.PreferredLifetime)),
        };

        // The hold keeps the message's other IAs off the address.
        offers.Hold(claimant, lease);
        return new(asked, claimant, allotment, lease);
    }

    private IdentityAssociation Fill(Claim claim, Answer answer, Message6 reply, string hostname)
    {
        var (asked, exchange) = (claim.Asked, claim.Claimant.Exchange);
        var isExtending = exchange.Request.V6!.Type is MessageType6.Renew or MessageType6.Rebind;
        var given = new IdentityAssociation(asked.Code, asked.Iaid);
        if (claim is { Allotment: { } allotment, Lease: { } draft })
        {
            var lease = asked.IsPrefix ? draft : draft with { Hostname = hostname };
            Composer6.Describe(given, lease, allotment, exchange.Request);
            if (reply.Type == MessageType6.Advertise)
            {
                clerk.Offer(answer, claim.Claimant, lease, reply.Options);
            }
            else
            {
                clerk.Grant(answer, claim.Claimant, lease, reply.Options);
            }
        }
        else
        {
            var hasSubnet = exchange.Client.Subnet is not null;
            given.Status = isExtending && !hasSubnet ? NoBinding
                : asked.IsPrefix ? new(StatusCode.NoPrefixAvail, "No prefix is free.")
                : new(StatusCode.NoAddrsAvail, "No address is free.");
            var why = hasSubnet
                ? $"no pool that this client may use in subnet {exchange.Client.Subnet} has a free {(asked.IsPrefix ? "prefix" : "address")}"
                : SubnetSelection.WhyNone(exchange.Request, exchange.Configuration);
            answer.Events.Add(exchange.Event(DhcpEventKind.Refused) with { Detail = why, Sent = reply.Options });
        }

        // DHCPv6 has no NAK: what the client may no longer use comes back with lifetimes of 0 (RFC 8415 section 18.3.4).
        if (isExtending && exchange.Client.Subnet is not null)
        {
            given.Entries.AddRange(asked.Entries
                .Where(entry => !entry.Address.IsUnspecified && (entry.Address, entry.PrefixLength) != (claim.Lease?.Address, claim.Lease?.PrefixLength))
                .Select(entry => new IaEntry(entry.Address, PrefixLength: entry.PrefixLength)));
        }

        return given;
    }

    private sealed record Claim(IdentityAssociation Asked, Claimant Claimant, Allotment? Allotment, Lease? Lease);
}
