using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>
/// Writes each step in a lease's life into an answer, as the changes and events that it takes. Both families use it.
/// </summary>
internal sealed class LeaseClerk(LeaseTable table, HeldOffers offers)
{
    /// <summary>The row that keeps an address out of use. It names no client, so that none can claim it.</summary>
    public static Lease Probation(Lease lease, long now, TimeSpan period) => new()
    {
        Address = lease.Address,
        Type = lease.Type,
        PrefixLength = lease.PrefixLength,
        SubnetId = lease.SubnetId,
        State = LeaseState.Declined,
        LastTransaction = now,
        ValidLifetime = (uint)Math.Clamp(period.TotalSeconds, 1, Lease.Infinite),
    };

    /// <param name="association">Null in DHCPv4.</param>
    public Claimant Claimant(Exchange exchange, Address? wanted, IdentityAssociation? association = null) =>
        new(exchange, table, wanted, association?.IsPrefix == true ? LeaseType.Prefix : LeaseType.Address, association?.Iaid ?? 0);

    public void Offer(Answer answer, Claimant claimant, Lease lease, OptionList sent)
    {
        offers.Hold(claimant, lease);
        answer.Events.Add(claimant.Exchange.Event(DhcpEventKind.Offered) with { Lease = lease, Sent = sent });
    }

    /// <summary>Grants a lease in place of the claimant's present one.</summary>
    public void Grant(Answer answer, Claimant claimant, Lease lease, OptionList sent)
    {
        var (exchange, before) = (claimant.Exchange, table.Find(lease.Address));
        if (claimant.Current is { } old && old.Address != lease.Address && TryChange(answer, old, null)
            && old.State == LeaseState.Leased)
        {
            answer.Events.Add(exchange.Event(DhcpEventKind.Released) with
            {
                Lease = old,
                Detail = $"the client moved to {lease.Address}",
            });
        }

        var isRenewal = before?.IsActive(exchange.Now) == true;
        if (!isRenewal && before is { State: not LeaseState.Reclaimed })
        {
            var kind = before.State == LeaseState.Declined ? DhcpEventKind.Recovered : DhcpEventKind.Expired;
            answer.Events.Add(exchange.Event(kind) with { Client = null, Lease = before });
        }

        offers.Withdraw(claimant);
        offers.Withdraw(lease.Address);
        answer.Changes.Add(new(lease.Address, before, lease));
        var granted = exchange.Event(isRenewal ? DhcpEventKind.Renewed : DhcpEventKind.Leased);
        answer.Events.Add(granted with { Lease = lease, Previous = before, Sent = sent });
    }

    /// <summary>False if the claimant does not hold the address that it names.</summary>
    public bool TryRelease(Answer answer, Claimant claimant)
    {
        if (Held(claimant) is not { } lease)
        {
            return false;
        }

        var used = (uint)Math.Clamp(claimant.Exchange.Now - lease.LastTransaction, 1, Math.Max(1, lease.ValidLifetime));
        if (TryChange(answer, lease, lease.BelongsToMac ? lease with { State = LeaseState.Reclaimed, ValidLifetime = used } : null))
        {
            answer.Events.Add(claimant.Exchange.Event(DhcpEventKind.Released) with { Lease = lease });
        }

        return true;
    }

    /// <summary>False if the claimant does not hold the address that it names.</summary>
    public bool TryDecline(Answer answer, Claimant claimant)
    {
        if (Held(claimant) is not { } lease)
        {
            return false;
        }

        var exchange = claimant.Exchange;
        var declined = Probation(lease, exchange.Now, exchange.Configuration.Expiry.DeclineProbation);
        if (TryChange(answer, lease, declined))
        {
            answer.Events.Add(exchange.Event(DhcpEventKind.Declined) with
            {
                Lease = declined,
                Previous = lease,
                Detail = "the client found it in use",
            });
        }

        return true;
    }

    private static bool TryChange(Answer answer, Lease before, Lease? after)
    {
        var isFirst = !answer.Changes.Exists(change => change.Address == before.Address);
        if (isFirst)
        {
            answer.Changes.Add(new(before.Address, before, after));
        }

        return isFirst;
    }

    // By address rather than by link, so that a lease in a subnet that has been removed can still be given back.
    private Lease? Held(Claimant claimant) =>
        claimant.Wanted is { } address && table.Find(address) is { State: LeaseState.Leased } lease && claimant.Owns(lease)
            ? lease
            : null;
}
