using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Fills the IAs of a Solicit, Request, Renew or Rebind. The addresses that they name are only hints.</summary>
internal sealed class Assigner6(Allocator allocator, HeldOffers offers, LeaseClerk clerk, Composer6 composer)
{
    public static readonly Status NoBinding = new(StatusCode.NoBinding, "This server has no such lease.");

    private static readonly Status NoAddress = new(StatusCode.NoAddrsAvail, "No address is free.");
    private static readonly Status NoPrefix = new(StatusCode.NoPrefixAvail, "No prefix is free.");

    private readonly List<Claim> _claims = [];
    private readonly List<Pool> _pools = [];

    public void Assign(Exchange exchange, Answer answer, Message6 reply)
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

        _claims.Clear();
        _pools.Clear();
        foreach (var asked in message.ReadAssociations())
        {
            if (!_claims.Exists(earlier => (earlier.Asked.Code, earlier.Asked.Iaid) == (asked.Code, asked.Iaid)))
            {
                _claims.Add(Allot(exchange, asked));
            }
        }

        var pools = CollectionsMarshal.AsSpan(_pools);
        var subnet = _claims.Find(claim => claim.Lease is not null)?.Allotment.Subnet ?? exchange.Client.Subnet;
        Classifier.Settle(exchange, subnet, pools);
        var name = ClientName.For(exchange, _claims.Find(claim => !claim.Asked.IsPrefix)?.Lease?.Address);
        foreach (var claim in _claims)
        {
            var given = claim.Lease is null ? Deny(claim, answer, reply) : Give(claim, answer, reply, name.Hostname);
            Revoke(claim, given);
            reply.Add(given);
        }

        composer.Configure(exchange, reply, pools, name.Option);
    }

    private static bool IsExtending(Exchange exchange) => exchange.Request.V6!.Type is MessageType6.Renew or MessageType6.Rebind;

    private static IdentityAssociation Deny(Claim claim, Answer answer, Message6 reply)
    {
        var (asked, exchange) = (claim.Asked, claim.Claimant.Exchange);
        var why = exchange.Client.Subnet is { } subnet
            ? $"no pool that this client may use in subnet {subnet} has a free {(asked.IsPrefix ? "prefix" : "address")}"
            : SubnetSelection.WhyNone(exchange.Request, exchange.Configuration);
        answer.Events.Add(exchange.Event(DhcpEventKind.Refused) with { Detail = why, Sent = reply.Options });
        return new(asked.Code, asked.Iaid)
        {
            Status = IsExtending(exchange) && exchange.Client.Subnet is null ? NoBinding : asked.IsPrefix ? NoPrefix : NoAddress,
        };
    }

    // DHCPv6 has no NAK: what the client may no longer use comes back with lifetimes of 0 (RFC 8415 section 18.3.4).
    private static void Revoke(Claim claim, IdentityAssociation given)
    {
        if (!IsExtending(claim.Claimant.Exchange) || claim.Claimant.Exchange.Client.Subnet is null)
        {
            return;
        }

        foreach (var (address, _, _, length, _) in claim.Asked.Entries)
        {
            if (!address.IsUnspecified && (address, length) != (claim.Lease?.Address, claim.Lease?.PrefixLength))
            {
                given.Entries.Add(new(address, PrefixLength: length));
            }
        }
    }

    private Claim Allot(Exchange exchange, IdentityAssociation asked)
    {
        var hint = asked.Entries.FirstOrDefault();
        var claimant = clerk.Claimant(exchange, hint.Address.IsUnspecified ? null : hint.Address, asked);
        if (exchange.Client.Subnet is null || allocator.Choose(claimant, asked.IsPrefix ? hint.PrefixLength : 0) is not { } allotment)
        {
            return new(asked, claimant, default, null);
        }

        // A client discards an address that is preferred for longer than it is valid (RFC 8415 section 21.6).
        var (valid, preferred) = LeaseTerms.Lifetimes(exchange, allotment.Subnet);
        var lifetime = valid.For(hint.ValidLifetime == 0 ? null : hint.ValidLifetime);
        var lease = claimant.Draft(allotment) with
        {
            ValidLifetime = lifetime,
            PreferredLifetime = Math.Min(lifetime, preferred.For(hint.PreferredLifetime == 0 ? null : hint.PreferredLifetime)),
        };
        if (allotment.Pool is { } pool)
        {
            _pools.Add(pool);
        }

        // The hold keeps the message's other IAs off the address.
        offers.Hold(claimant, lease);
        return new(asked, claimant, allotment, lease);
    }

    private IdentityAssociation Give(Claim claim, Answer answer, Message6 reply, string hostname)
    {
        var lease = claim.Asked.IsPrefix || hostname.Length == 0 ? claim.Lease! : claim.Lease! with { Hostname = hostname };
        if (reply.Type == MessageType6.Advertise)
        {
            clerk.Offer(answer, claim.Claimant, lease, reply.Options);
        }
        else
        {
            clerk.Grant(answer, claim.Claimant, lease, reply.Options);
        }

        return Composer6.Describe(lease, claim.Allotment, claim.Claimant.Exchange.Request);
    }

    /// <param name="Lease">Null if there is nothing to give, and the allotment is then empty.</param>
    private sealed record Claim(IdentityAssociation Asked, Claimant Claimant, Allotment Allotment, Lease? Lease);
}
