using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Allocation;

/// <summary>The kinds of free address, in the order that they are used up, so that returning clients find their old ones.</summary>
internal enum Vacancy
{
    /// <summary>It has no row.</summary>
    Unused,

    /// <summary>Its lease has lapsed.</summary>
    Lapsed,

    /// <summary>Its lease has lapsed, and belongs to a MAC.</summary>
    Remembered,
}

/// <summary>
/// Goes round one pool, taking up where it left off. This is all the memory that a pool costs, whatever its size.
/// </summary>
/// <param name="offset">How far into the pool to start, from 0 up to 1.</param>
internal sealed class PoolCursor(Pool pool, LeaseTable table, double offset)
{
    private readonly (long Now, long Openings)?[] _foundNone = new (long, long)?[Enum.GetValues<Vacancy>().Length];
    private Address _next =
        pool.Range.First.Plus(UInt128.Min((UInt128)((double)pool.Capacity * offset), pool.Capacity - 1) * pool.Step());

    /// <summary>The next address of this kind that <paramref name="isUsable"/> accepts.</summary>
    public Address? Take<TState>(Vacancy kind, long now, TState state, Func<TState, Address, bool> isUsable)
    {
        // A full pool is searched once a second, or when a lease ends, however many clients ask.
        if (_foundNone[(int)kind] == (now, table.Openings))
        {
            return null;
        }

        var found = Search(pool.Range with { First = _next }, kind, now, state, isUsable);
        if (found is null && _next != pool.Range.First)
        {
            found = Search(pool.Range with { Last = new(_next.Family, _next.Value - 1) }, kind, now, state, isUsable);
        }

        if (found is { } address)
        {
            _next = After(address, pool.Range) ?? pool.Range.First;
        }
        else
        {
            _foundNone[(int)kind] = (now, table.Openings);
        }

        return found;
    }

    private Address? After(Address address, AddressRange range) =>
        range.Last.Value - address.Value >= pool.Step() ? address.Plus(pool.Step()) : null;

    private Address? Search<TState>(AddressRange range, Vacancy kind, long now, TState state, Func<TState, Address, bool> isUsable)
    {
        if (kind != Vacancy.Unused)
        {
            return SearchLapsed(range, kind == Vacancy.Remembered, now, state, isUsable);
        }

        for (Address? at = range.First; at is { } address; at = After(address, range))
        {
            if (pool.Step() == 1)
            {
                if (table.FirstVacant(range with { First = address }) is not { } vacant)
                {
                    return null;
                }

                address = vacant;
            }

            if (table.Find(address) is null && isUsable(state, address))
            {
                return address;
            }
        }

        return null;
    }

    private Address? SearchLapsed<TState>(
        AddressRange range, bool remembered, long now, TState state, Func<TState, Address, bool> isUsable)
    {
        foreach (var page in table.Pages(range))
        {
            foreach (var row in page.HasReclaimed || page.HasExpired(now) ? page.Rows : [])
            {
                if (row.HasLapsed(now) && row.BelongsToMac == remembered && range.Contains(row.Address)
                    && (row.Address.Value - pool.Range.First.Value) % pool.Step() == 0 && isUsable(state, row.Address))
                {
                    return row.Address;
                }
            }
        }

        return null;
    }
}
