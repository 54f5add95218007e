using System.Numerics;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>
/// The rows of 64 consecutive addresses, packed in order. A search for a free address or an expired lease passes over a
/// whole page in one step, and a page with one row is as small as one row.
/// </summary>
internal sealed class LeasePage(Address first)
{
    public const int Size = 64;

    private Lease[] _rows = [];
    private int _reclaimed;

    public Address First => first;

    /// <summary>A bit for each address that has a row, the lowest for the first.</summary>
    public ulong Used { get; private set; }

    /// <summary>No row that is yet to be reclaimed expires before this Unix time.</summary>
    public long NextExpiry { get; private set; } = long.MaxValue;

    public bool HasReclaimed => _reclaimed > 0;

    public ReadOnlySpan<Lease> Rows => _rows.AsSpan(0, BitOperations.PopCount(Used));

    public static Address FirstOf(Address address) => new(address.Family, address.Value & ~(UInt128)(Size - 1));

    public static int SlotOf(Address address) => (int)(address.Value & (Size - 1));

    public Lease? Find(Address address) => (Used & Bit(address)) == 0 ? null : _rows[Position(address)];

    /// <summary>Sets or removes the row of an address, and gives the one that was there.</summary>
    public Lease? Put(Address address, Lease? lease)
    {
        var (before, position, count) = (Find(address), Position(address), Rows.Length);
        if (before is null && lease is not null)
        {
            if (count == _rows.Length)
            {
                Array.Resize(ref _rows, Math.Max(1, 4 * count));
            }

            Array.Copy(_rows, position, _rows, position + 1, count - position);
        }
        else if (before is not null && lease is null)
        {
            Array.Copy(_rows, position + 1, _rows, position, count - position - 1);
            Array.Clear(_rows, count - 1, 1);
        }

        Used = lease is null ? Used & ~Bit(address) : Used | Bit(address);
        _reclaimed += (lease?.State == LeaseState.Reclaimed ? 1 : 0) - (before?.State == LeaseState.Reclaimed ? 1 : 0);
        if (lease is not null)
        {
            _rows[position] = lease;
            Note(lease);
        }

        return before;
    }

    /// <summary>
    /// Whether a row is due to be reclaimed. Renewals leave <see cref="NextExpiry"/> too early, so this brings it up to date.
    /// </summary>
    public bool HasExpired(long now)
    {
        if (NextExpiry <= now)
        {
            NextExpiry = long.MaxValue;
            foreach (var row in Rows)
            {
                Note(row);
            }
        }

        return NextExpiry <= now;
    }

    /// <summary>How many of its rows in a range are leased or declined.</summary>
    public int CountInUse(AddressRange range) => range.Contains(Rows[0].Address) && range.Contains(Rows[^1].Address)
        ? Rows.Length - _reclaimed
        : Rows.ToArray().Count(row => row.State != LeaseState.Reclaimed && range.Contains(row.Address));

    private static ulong Bit(Address address) => 1UL << SlotOf(address);

    private int Position(Address address) => BitOperations.PopCount(Used & (Bit(address) - 1));

    private void Note(Lease row) => NextExpiry = row.State == LeaseState.Reclaimed ? NextExpiry : Math.Min(NextExpiry, row.Expires);
}
