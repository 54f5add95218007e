using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>pools</c> and <c>pd-pools</c>.</summary>
internal static class PoolReader
{
    private static readonly string[] HostnameKeys =
    [
        "hostname-char-set", "hostname-char-replacement", "ddns-generated-prefix", "ddns-qualifying-suffix",
        "ddns-replace-client-name",
    ];

    public static Pool[] Addresses(MapReader subnet, Prefix? prefix, ReadContext context) =>
        InOrder(subnet.Sections("pools").Select(map => AddressPool(map, prefix, context)), context.Problems);

    public static Pool[] Prefixes(MapReader subnet, ReadContext context) =>
        InOrder(subnet.Sections("pd-pools").Select(map => PrefixPool(map, context)), context.Problems);

    private static Pool[] InOrder(IEnumerable<Pool?> read, ProblemList problems)
    {
        Pool[] pools = [.. read.OfType<Pool>().OrderBy(pool => pool.Range.First)];
        foreach (var (earlier, later) in pools.Zip(pools.Skip(1)).Where(pair => pair.First.Range.Overlaps(pair.Second.Range)))
        {
            problems.Error(
                later.Place,
                "pools-overlap",
                $"The pool {later.Range} overlaps {earlier.Range} on {earlier.Place.SeenFrom(later.Place)}.",
                "Make one of them smaller.");
        }

        return pools;
    }

    private static Pool? AddressPool(MapReader map, Prefix? subnet, ReadContext context)
    {
        var range = !map.Require("pool", "pool") ? null : map.Value(
            "pool",
            $"FIRST - LAST with the lower address first, or a prefix, in IPv{(int)context.Family}",
            scalar => AddressRange.TryParse(scalar.Text) is { } parsed && parsed.First.Family == context.Family
                ? parsed
                : (AddressRange?)null);
        if (range is not null && subnet?.Contains(range.Value) == false)
        {
            context.Problems.Error(
                map.PlaceOf("pool"),
                "outside-subnet",
                $"The pool {range} is not inside {subnet}.",
                "Correct the pool or the subnet.");
        }

        SettingsReader.IgnoreDnsUpdates(map, context);
        context.Refuse(
            map,
            "host name rules for a single pool",
            "Set it on the subnet.",
            HostnameKeys);
        return Finish(map, range, range?.First.Bits, null, context);
    }

    private static Pool? PrefixPool(MapReader map, ReadContext context)
    {
        _ = map.Require("prefix", "pd-pool") & map.Require("prefix-len", "pd-pool") & map.Require("delegated-len", "pd-pool");
        var (start, length) = (context.Address(map, "prefix"), (int?)map.Integer("prefix-len", 1, 128));
        var delegated = (int?)map.Integer("delegated-len", length ?? 1, 128);
        Prefix? prefix = start is null || length is null ? null : new(start.Value, length.Value);
        if (prefix is not null && prefix.Value.First != start)
        {
            context.Problems.Error(
                map.PlaceOf("prefix"),
                "wrong-value",
                $"{start} has bits set after the first {length}.",
                $"Write {prefix.Value.First}.");
        }

        var (excludedStart, excludedLength) =
            (context.Address(map, "excluded-prefix"), (int)(map.Integer("excluded-prefix-len", 0, 128) ?? 0));
        Prefix? excluded = excludedStart is { IsUnspecified: false } && excludedLength > 0
            ? new(excludedStart.Value, excludedLength)
            : null;
        if (excluded is null ? excludedStart is { IsUnspecified: false } || excludedLength > 0 : excludedLength <= delegated)
        {
            context.Problems.Error(
                map.PlaceOf("excluded-prefix-len"),
                "wrong-value",
                $"The excluded prefix {excludedStart}/{excludedLength} is not part of a /{delegated}.",
                "Give both excluded-prefix and an excluded-prefix-len above delegated-len.");
        }

        return Finish(map, prefix?.Range, delegated, excluded, context);
    }

    private static Pool? Finish(MapReader map, AddressRange? range, int? leaseLength, Prefix? excluded, ReadContext context)
    {
        var pool = new Pool
        {
            Range = range ?? default,
            LeaseLength = leaseLength ?? 0,
            Place = map.Place,
            ExcludedPrefix = excluded,
            Guard = context.Classes.Guard(map),
            RequiredClasses = context.Classes.Required(map),
            Options = OptionDataReader.Read(map, context),
        };
        context.Ignore(map, "statistics are kept by subnet", "pool-id");
        map.Finish();
        return range is null || leaseLength is null ? null : pool;
    }
}
