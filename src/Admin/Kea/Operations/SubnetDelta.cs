using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>Kea's <c>subnet4-delta-add</c> and <c>-del</c>: pools and options are matched one by one, and other keys whole.</summary>
internal static class SubnetDelta
{
    private static readonly string[] Names = ["id", "subnet", "pool", "prefix", "prefix-len", "delegated-len"];

    public static MapNode Apply(MapNode old, MapNode delta, bool remove, Family family)
    {
        if (delta.TextOf("subnet") is { } prefix && Prefix.TryParse(prefix) != Prefix.TryParse(old.TextOf("subnet") ?? ""))
        {
            throw ApiException.BadRequest($"The subnet with this id is {old.TextOf("subnet")}, not {Printable.Quote(prefix)}.");
        }

        foreach (var entry in delta.Entries.Where(entry => !Names.Contains(entry.Key)))
        {
            old = entry.Key is "pools" or "pd-pools" or "option-data"
                ? new Arguments(delta).Maps(entry.Key)!.Aggregate(old, (map, item) => ApplyItem(map, entry.Key, item, remove, family))
                : remove ? old.Without(entry.Key) : old.With(entry.Key, entry.Value);
        }

        return old;
    }

    private static MapNode ApplyItem(MapNode owner, string key, MapNode item, bool remove, Family family)
    {
        var identity = Identity(key, item, family);
        if (!remove && !owner.Items(key).Any(old => Identity(key, old, family) == identity))
        {
            return owner.Append(key, item);
        }

        // An option, or a pool that is only named, goes whole. A pool with more keys is itself a delta.
        var isWhole = key == "option-data" || (remove && item.Entries.All(entry => Names.Contains(entry.Key)));
        return owner.ChangeItems(
            key, old =>
                Identity(key, old, family) != identity ? old : !isWhole ? Apply(old, item, remove, family) : remove ? null : item);
    }

    private static string Identity(string key, MapNode item, Family family)
    {
        var standard = OptionCatalog.Standard(family);
        var (space, name) = (item.TextOf("space") ?? standard.TopSpace, item.TextOf("name") ?? "");
        return key switch
        {
            "pools" => $"{AddressRange.TryParse(item.TextOf("pool") ?? "")}",
            "pd-pools" => $"{Prefix.TryParse($"{item.TextOf("prefix")}/{item.TextOf("prefix-len")}")}",
            _ => $"{space} {item.TextOf("code") ?? (object?)standard.Find(space, name)?.Code ?? name}",
        };
    }
}
