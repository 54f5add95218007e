using System.Collections.Concurrent;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Serving;

namespace ZtpAppliance.Dhcp.Statistics;

/// <summary>How full a subnet's pools of one type are.</summary>
/// <param name="Assigned">
/// Leases that clients hold, reserved ones included and declined ones not. An expired one counts until it is reclaimed.
/// </param>
/// <param name="CumulativeAssigned">New leases since the start.</param>
/// <param name="InPools">
/// How much of <paramref name="Total"/> is leased or declined. Fixed addresses outside the pools are no part of it.
/// </param>
public sealed record SubnetUsage(
    Subnet Subnet, LeaseType Type, UInt128 Total, long Assigned, long Declined, long CumulativeAssigned, long InPools);

/// <summary>The server's counters. Those of packets and of things that happened start at zero with the process.</summary>
public sealed class DhcpStatistics
{
    private readonly PacketCounts _v4 = new(Family.V4);
    private readonly PacketCounts _v6 = new(Family.V6);
    private readonly ConcurrentDictionary<(Family, string), Int128> _zeroes = new();
    private readonly LeaseTable _table;
    private readonly ServiceState _state;

    internal DhcpStatistics(LeaseTable table, ServiceState state) => (_table, _state) = (table, state);

    /// <summary>Every statistic under Kea's name for it, counted from its last reset.</summary>
    public IReadOnlyDictionary<string, Int128> Snapshot(Family family)
    {
        var values = Totals(family);
        foreach (var ((zeroFamily, name), zero) in _zeroes)
        {
            if (zeroFamily == family && values.TryGetValue(name, out var total))
            {
                values[name] = total - zero;
            }
        }

        return values;
    }

    /// <summary>Every statistic under Kea's name for it, whatever was reset.</summary>
    public Dictionary<string, Int128> Totals(Family family)
    {
        var values = Packets(family).Named().ToDictionary(counter => counter.Name, counter => (Int128)counter.Count);
        var subnets = _state.Configuration(family)?.Subnets;
        var tallies = Tallies(family);
        foreach (var type in Types(family))
        {
            var noun = family == Family.V4 ? "addresses" : type == LeaseType.Address ? "nas" : "pds";
            Add("", noun, LeaseTally.Sum(tallies.Where(tally => tally.Key.Type == type).Select(tally => tally.Value)));
            foreach (var subnet in subnets ?? Enumerable.Empty<Subnet>())
            {
                values[$"subnet[{subnet.Id}].total-{noun}"] = Int128.CreateSaturating(Capacity(subnet, type));
                Add($"subnet[{subnet.Id}].", noun, tallies.GetValueOrDefault((subnet.Id, type)) ?? new());
            }
        }

        return values;

        void Add(string scope, string noun, LeaseTally tally)
        {
            ReadOnlySpan<(string, long)> counts =
            [
                ($"assigned-{noun}", tally.Leased + tally.Declined),
                ($"cumulative-assigned-{noun}", tally.Granted),
                ("declined-addresses", tally.Declined),
                ("reclaimed-leases", tally.Reclaimed),
                ("reclaimed-declined-addresses", tally.Recovered),
            ];
            foreach (var (name, count) in counts)
            {
                values[scope + name] = values.GetValueOrDefault(scope + name) + count;
            }
        }
    }

    /// <summary>Has <see cref="Snapshot"/> count these statistics from now.</summary>
    public void Reset(Family family, params IEnumerable<string> names)
    {
        var totals = Totals(family);
        foreach (var name in names.Where(totals.ContainsKey))
        {
            _zeroes[(family, name)] = totals[name];
        }
    }

    /// <summary>The packets left unanswered, for every reason.</summary>
    public IReadOnlyDictionary<DropReason, long> Drops(Family family) =>
        Enum.GetValues<DropReason>().ToDictionary(reason => reason, reason => Packets(family).Dropped[(int)reason]);

    /// <summary>A row for each subnet, and in DHCPv6 another for its prefixes.</summary>
    public IReadOnlyList<SubnetUsage> Usage(Family family)
    {
        var tallies = Tallies(family);
        return
        [
            .. from subnet in _state.Configuration(family)?.Subnets ?? Enumerable.Empty<Subnet>()
               from type in Types(family)
               let tally = tallies.GetValueOrDefault((subnet.Id, type)) ?? new()
               let inPools = Pools.Of(subnet, type).Sum(InUse)
               select new SubnetUsage(subnet, type, Capacity(subnet, type), tally.Leased, tally.Declined, tally.Granted, inPools),
        ];
    }

    internal PacketCounts Packets(Family family) => family == Family.V4 ? _v4 : _v6;

    internal void Count(DhcpEvent happened)
    {
        if (happened is { Kind: DhcpEventKind.Leased or DhcpEventKind.Expired or DhcpEventKind.Recovered, Lease: { } lease })
        {
            lock (_table.Gate)
            {
                var tally = _table.TallyOf(lease);
                tally.Granted += happened.Kind == DhcpEventKind.Leased ? 1 : 0;
                tally.Reclaimed += happened.Kind == DhcpEventKind.Leased ? 0 : 1;
                tally.Recovered += happened.Kind == DhcpEventKind.Recovered ? 1 : 0;
            }
        }
    }

    private static LeaseType[] Types(Family family) =>
        family == Family.V4 ? [LeaseType.Address] : [LeaseType.Address, LeaseType.Prefix];

    private static UInt128 Capacity(Subnet subnet, LeaseType type) =>
        Pools.Of(subnet, type).Aggregate(UInt128.Zero, (sum, pool) => UInt128.Max(sum, sum + pool.Capacity));

    private long InUse(Pool pool)
    {
        lock (_table.Gate)
        {
            return _table.Pages(pool.Range).Sum(page => page.CountInUse(pool.Range));
        }
    }

    private Dictionary<(uint SubnetId, LeaseType Type), LeaseTally> Tallies(Family family)
    {
        lock (_table.Gate)
        {
            return _table.Tallies.Where(tally => tally.Key.Family == family)
                .ToDictionary(tally => (tally.Key.SubnetId, tally.Key.Type), tally => tally.Value with { });
        }
    }
}
