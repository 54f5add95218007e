using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Allocation;

/// <summary>Decides which address or prefix a claimant may have. It changes no lease. Hold the table's gate for each use.</summary>
internal sealed class Allocator(LeaseTable table, HeldOffers offers, IClientPolicy policy, DhcpServerOptions options)
{
    private static readonly Vacancy[] Vacancies = Enum.GetValues<Vacancy>();

    private readonly Dictionary<Pool, PoolCursor> _cursors = [];
    private SubnetTable? _subnets;

    /// <summary>
    /// In the order of RFC 2131 section 4.3.1: what is reserved for the claimant, what it has or had, what it asks for,
    /// what it was offered, and then the next free one.
    /// </summary>
    /// <param name="lengthHint">The prefix length that the client would like (RFC 8168); 0 for any.</param>
    public Allotment? Choose(Claimant claimant, int lengthHint = 0) =>
        Reserved(claimant)
        ?? Dynamic(claimant, claimant.Current?.Address)
        ?? Dynamic(claimant, claimant.Wanted is { } wanted && table.Find(wanted)?.BelongsToMac != true ? wanted : null)
        ?? Dynamic(claimant, offers.OfferedTo(claimant))
        ?? (lengthHint > 0 ? Search(claimant, lengthHint) : null)
        ?? Search(claimant, 0);

    /// <summary>Whether the claimant may have the one address that it insists on.</summary>
    /// <param name="objection">Why not, when the result is null.</param>
    public Allotment? Confirm(Claimant claimant, Address address, out string objection)
    {
        if (Reserved(claimant) is { } reserved)
        {
            objection = reserved.Address == address ? "" : $"it asked for {address}, but {reserved.Address} is reserved for it";
            return reserved.Address == address ? reserved : null;
        }

        var allotment = Dynamic(claimant, address);
        objection = allotment is not null ? ""
            : !IsFree(claimant, address, 128) ? $"{address} is in use by another client"
            : InPool(claimant, address) is null ? $"{address} is in no pool that this client may use on its link"
            : table.Count >= options.MaxLeases ? "the lease table is full"
            : $"{address} is set aside";
        return allotment;
    }

    /// <summary>
    /// Whether we have no say over an address: it is in no pool, lease or reservation, and the claimant is due no other.
    /// </summary>
    public bool IsForeign(Claimant claimant, Address address)
    {
        foreach (var subnet in claimant.Exchange.Link)
        {
            if (Pools.Containing(subnet, claimant.Type, address) is not null
                || claimant.Exchange.Configuration.Reservations.Holding(subnet.Id, address) is not null)
            {
                return false;
            }
        }

        return table.Find(address) is null && !policy.IsWithheld(address) && Reserved(claimant) is null;
    }

    private static Allotment? InPool(Claimant claimant, Address address)
    {
        var classes = claimant.Exchange.Client.Classes;
        foreach (var subnet in claimant.Exchange.Link)
        {
            if (Pools.Containing(subnet, claimant.Type, address) is { } pool && subnet.Guard.Admits(classes)
                && pool.Guard.Admits(classes)
                && (address.Value - pool.Range.First.Value) % pool.Step() == 0)
            {
                return new(address, pool.PrefixLength(), subnet, pool);
            }
        }

        return null;
    }

    /// <summary>
    /// The subnet's own addresses, ours and the relay's, which a pool written as a prefix or guessed from an interface takes
    /// in.
    /// </summary>
    private static bool IsInfrastructure(Claimant claimant, Subnet subnet, Address address)
    {
        var (request, prefix) = (claimant.Exchange.Request, subnet.Prefix);
        var isV4 = address.Family == Family.V4;
        var skipsEnds = isV4 && prefix.Length <= 24 && claimant.Exchange.Configuration.Compatibility.ExcludeFirstLast24;
        return (prefix.Length < address.Bits - 1 && (address == prefix.First || (isV4 && address == prefix.Last)))
            || (skipsEnds && (byte)address.Value is 0 or 255)
            || address == request.Relay
            || request.Arrival.Link.Addresses.Contains(address);
    }

    private Allotment? Dynamic(Claimant claimant, Address? candidate) =>
        candidate is { } address && InPool(claimant, address) is { } allotment && IsUsable(claimant, allotment)
        && (table.Count < options.MaxLeases || table.Find(address) is not null)
            ? allotment
            : null;

    private bool IsUsable(Claimant claimant, Allotment allotment)
    {
        var (address, subnet, reservations) = (allotment.Address, allotment.Subnet, claimant.Exchange.Configuration.Reservations);
        return IsFree(claimant, address, allotment.PrefixLength)
            && !(subnet.Settings.ReservationsInSubnet && reservations.Holding(subnet.Id, address) is not null)
            && !(subnet.Settings.ReservationsGlobal && reservations.Holding(Reservation.Global, address) is not null)
            && (claimant.Type == LeaseType.Prefix || !(IsInfrastructure(claimant, subnet, address) || policy.IsWithheld(address)));
    }

    private bool IsFree(Claimant claimant, Address address, byte length)
    {
        var now = claimant.Exchange.Now;
        return table.Find(address) is { } row && !row.HasLapsed(now)
            ? row.State == LeaseState.Leased && claimant.Owns(row) && row.PrefixLength == length
            : !offers.IsHeldAgainst(claimant, address)
                && !(claimant.Type == LeaseType.Prefix && table.IsOverlapped(new(address, length), now));
    }

    /// <summary>One of the claimant's reserved addresses that nobody else has, by preference the one that it holds.</summary>
    private Allotment? Reserved(Claimant claimant)
    {
        var client = claimant.Exchange.Client;
        if (client.Reservation is null && client.Advice.FixedAddress is null)
        {
            return null;
        }

        Allotment? first = null;
        foreach (var (address, length) in ReservedFor(claimant).Where(own => IsFree(claimant, own.Address, own.Length)))
        {
            var subnet = claimant.Exchange.SubnetOf(address) ?? client.Subnet!;
            if (first is null || address == claimant.Current?.Address)
            {
                first = new(address, length, subnet, Pools.Containing(subnet, claimant.Type, address), IsReserved: true);
            }
        }

        return first;
    }

    private IEnumerable<(Address Address, byte Length)> ReservedFor(Claimant claimant)
    {
        var (host, advice) = (claimant.Exchange.Client.Reservation, claimant.Exchange.Client.Advice);
        return claimant.Type == LeaseType.Prefix ? host?.Prefixes.Select(prefix => (prefix.First, (byte)prefix.Length)) ?? []
            : host is { Addresses.Count: > 0 } ? host.Addresses.Select(address => (address, (byte)128))
            : advice.FixedAddress is { } address && MayFix(claimant, address) ? [(address, 128)]
            : [];
    }

    private bool MayFix(Claimant claimant, Address address)
    {
        // When two ports of one owner both want it, they do not swap addresses just because the holder was away for a while.
        var isSiblings = table.Find(address) is { Owner: { } owner } row && !claimant.Owns(row) && owner == claimant.Current?.Owner
            && Dynamic(claimant, claimant.Current.Address) is not null;
        return !isSiblings
            && claimant.Exchange.SubnetOf(address) is { } subnet
            && !IsInfrastructure(claimant, subnet, address)
            && claimant.Exchange.Configuration.Reservations.Holding(subnet.Id, address) is null;
    }

    private Allotment? Search(Claimant claimant, int length)
    {
        var classes = claimant.Exchange.Client.Classes;
        foreach (var kind in Vacancies.AsSpan(table.Count < options.MaxLeases ? 0 : 1))
        {
            foreach (var subnet in claimant.Exchange.Link)
            {
                var pools = subnet.Guard.Admits(classes) ? Pools.Of(subnet, claimant.Type) : [];
                for (var i = 0; i < pools.Count; i++)
                {
                    if (pools[i].Guard.Admits(classes) && (length == 0 || pools[i].LeaseLength == length)
                        && Take(claimant, subnet, pools[i], kind) is { } allotment)
                    {
                        return allotment;
                    }
                }
            }
        }

        return null;
    }

    private Allotment? Take(Claimant claimant, Subnet subnet, Pool pool, Vacancy kind)
    {
        if (_subnets != claimant.Exchange.Configuration.Subnets)
        {
            _subnets = claimant.Exchange.Configuration.Subnets;
            _cursors.Clear();
        }

        if (!_cursors.TryGetValue(pool, out var cursor))
        {
            _cursors[pool] = cursor = new(pool, table, options.AllocationOffset);
        }

        var template = new Allotment(default, pool.PrefixLength(), subnet, pool);
        var found = cursor.Take(
            kind,
            claimant.Exchange.Now,
            (allocator: this, claimant, template),
            static (state, address) => state.allocator.IsUsable(state.claimant, state.template with { Address = address }));
        return found is { } address ? template with { Address = address } : null;
    }
}
