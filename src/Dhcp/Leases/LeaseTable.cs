using System.Numerics;
using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>Every lease of both families, in memory. Hold <see cref="Gate"/> for each use.</summary>
internal sealed class LeaseTable
{
    private readonly Dictionary<Address, LeasePage> _pages = [];
    private readonly SortedSet<LeasePage> _ordered = new(Comparer<LeasePage>.Create((a, b) => a.First.CompareTo(b.First)));
    private readonly Dictionary<(Family Family, uint SubnetId, LeaseType Type), LeaseTally> _tallies = [];
    private readonly int[] _prefixesOfLength = new int[129];

    /// <summary>Guards the table and all that must agree with it: held offers and the changes that wait for the store.</summary>
    public Lock Gate { get; } = new();

    public LeaseIndex ByHardware { get; } = new();

    public LeaseIndex ByClientId { get; } = new();

    public int Count { get; private set; }

    /// <summary>How many DHCPv4 leases have a client id and no hardware address.</summary>
    public int CountWithIdAlone { get; private set; }

    /// <summary>Goes up whenever a change may have freed an address.</summary>
    public long Openings { get; private set; }

    public IReadOnlyDictionary<(Family Family, uint SubnetId, LeaseType Type), LeaseTally> Tallies => _tallies;

    public Lease? Find(Address address) => _pages.GetValueOrDefault(LeasePage.FirstOf(address))?.Find(address);

    /// <summary>Sets the row of an address, or removes it.</summary>
    public void Put(Address address, Lease? lease)
    {
        var first = LeasePage.FirstOf(address);
        if (!_pages.TryGetValue(first, out var page))
        {
            _ordered.Add(_pages[first] = page = new(first));
        }

        if (page.Put(address, lease) is { } before)
        {
            ByHardware.Remove(before.HardwareAddress, before);
            ByClientId.Remove(before.ClientId, before);
            Tally(before, -1);
            Openings += lease is null || lease.State == LeaseState.Reclaimed || lease.Expires < before.Expires ? 1 : 0;
        }

        if (lease is not null)
        {
            ByHardware.Add(lease.HardwareAddress, lease);
            ByClientId.Add(lease.ClientId, lease);
            Tally(lease, 1);
        }
        else if (page.Used == 0)
        {
            _pages.Remove(first);
            _ordered.Remove(page);
        }
    }

    public LeaseTally TallyOf(Lease lease) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_tallies, (lease.Family, lease.SubnetId, lease.Type), out _) ??= new();

    /// <summary>The first address of a range that has no row.</summary>
    public Address? FirstVacant(AddressRange range)
    {
        for (var at = range.First; ;)
        {
            var slot = LeasePage.SlotOf(at);
            var used = _pages.GetValueOrDefault(LeasePage.FirstOf(at))?.Used ?? 0;
            var taken = BitOperations.TrailingZeroCount(~(used >> slot));
            if (range.Last.Value - at.Value < (uint)taken)
            {
                return null;
            }

            at = at.Plus((uint)taken);
            if (slot + taken < LeasePage.Size)
            {
                return at;
            }
        }
    }

    /// <summary>The pages that may hold rows of a range, in order. The first and the last may hold others too.</summary>
    public IEnumerable<LeasePage> Pages(AddressRange range) =>
        _ordered.GetViewBetween(new(LeasePage.FirstOf(range.First)), new(range.Last));

    /// <summary>
    /// Whether a running lease of another length overlaps a prefix, as it may after <c>delegated-len</c> was changed.
    /// </summary>
    public bool IsOverlapped(Prefix prefix, long now)
    {
        for (var length = 0; length < prefix.Length; length++)
        {
            if (_prefixesOfLength[length] > 0 && Find(new Prefix(prefix.First, length).First) is { } wider
                && wider.PrefixLength == length && !wider.HasLapsed(now))
            {
                return true;
            }
        }

        foreach (var page in _prefixesOfLength.AsSpan(prefix.Length + 1).ContainsAnyExcept(0) ? Pages(prefix.Range) : [])
        {
            foreach (var row in page.Rows)
            {
                if (row.PrefixLength > prefix.Length && prefix.Contains(row.Address) && !row.HasLapsed(now))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Tally(Lease lease, int step)
    {
        var tally = TallyOf(lease);
        Count += step;
        CountWithIdAlone += lease is { Family: Family.V4, HardwareAddress.IsEmpty: true, ClientId.IsEmpty: false } ? step : 0;
        tally.Leased += lease.State == LeaseState.Leased ? step : 0;
        tally.Declined += lease.State == LeaseState.Declined ? step : 0;
        _prefixesOfLength[lease.PrefixLength] += lease.Type == LeaseType.Prefix ? step : 0;
    }
}
