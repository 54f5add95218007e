using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>What a server does with each DHCPv6 message (RFC 8415 section 18.3).</summary>
internal sealed class Handler6(Assigner6 assigner, HeldOffers offers, LeaseClerk clerk, Composer6 composer)
{
    /// <summary>The most leases that one message can ask for.</summary>
    public const int MaxAssociations = 32;

    private static readonly Status Done = new(StatusCode.Success, "Done.");
    private static readonly Status UseMulticast = new(StatusCode.UseMulticast, "Use multicast.");
    private static readonly Status NotOnLink = new(StatusCode.NotOnLink, "An address is not on this link.");

    /// <summary>Why a message must be discarded (RFC 8415 section 16); null if it need not.</summary>
    public static string? Fault(ClientRequest request)
    {
        var message = request.V6!;
        var isToAnyServer = message.Type is MessageType6.Solicit or MessageType6.Confirm or MessageType6.Rebind;
        var isToOneServer =
            message.Type is MessageType6.Request or MessageType6.Renew or MessageType6.Release or MessageType6.Decline;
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
            message.ReadAssociations().ForEach(association => offers.Withdraw(clerk.Claimant(exchange, null, association)));
            var named = new Identifier(message.ServerId.Span).ToString();
            var silence = exchange.Silence(DropReason.OtherServer, $"it is for server {named}");
            return message.Type == MessageType6.Request ? silence with { ChosenServer = named } : silence;
        }

        var reply = Composer6.Begin(message, serverId);
        var answer = new Answer(exchange.Client);
        if (IsDirectUnicast(exchange.Request) && !composer.OffersUnicast(exchange))
        {
            Refuse(exchange, answer, reply, UseMulticast, "it was unicast, which we did not invite");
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
            assigner.Assign(exchange, answer, reply);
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
            Refuse(exchange, answer, reply, NotOnLink, $"{entries[stray].Address} is not on its link");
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
            var ended = association.Entries.Select(entry => clerk.Claimant(exchange, entry.Address, association))
                .Count(claimant => isRelease ? clerk.TryRelease(answer, claimant) : clerk.TryDecline(answer, claimant));
            if (ended == 0)
            {
                reply.Add(new(association.Code, association.Iaid) { Status = Assigner6.NoBinding });
            }
        }

        reply.Options.Add(Code6.StatusCode, Done.Encode());
    }
}
