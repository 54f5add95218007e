using System.Globalization;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>Changed copies of a configuration's tree. What is not changed keeps its place in the file, for messages.</summary>
internal static class TreeEdits
{
    public const string Networks = "shared-networks";

    public static string SubnetsKey(Family family) => $"subnet{(int)family}";

    public static IEnumerable<MapNode> Items(this MapNode map, string key) => (map[key] as ListNode)?.Items.OfType<MapNode>() ?? [];

    public static string? TextOf(this MapNode map, string key) =>
        map[key] is ScalarNode { Kind: not ScalarKind.Null } scalar ? scalar.Text : null;

    public static MapNode With(this MapNode map, string key, Node value) => map with
    {
        Entries = map[key] is null
            ? [.. map.Entries, new(key, value.Place, value)]
            : [.. map.Entries.Select(entry => entry.Key == key ? entry with { Value = value } : entry)],
    };

    public static MapNode With(this MapNode map, string key, long number) =>
        map.With(key, new ScalarNode(map.Place, number.ToString(CultureInfo.InvariantCulture), ScalarKind.Number));

    public static MapNode WithItems(this MapNode map, string key, IEnumerable<MapNode> items) =>
        map.With(key, new ListNode(map[key]?.Place ?? map.Place, [.. items]));

    public static MapNode Without(this MapNode map, string key) =>
        map with { Entries = [.. map.Entries.Where(entry => entry.Key != key)] };

    public static MapNode Append(this MapNode map, string key, params IEnumerable<MapNode> items) =>
        map.WithItems(key, map.Items(key).Concat(items));

    /// <summary>Replaces each map in a list, or drops it for null. What is no map stays, for the reader to report.</summary>
    public static MapNode ChangeItems(this MapNode map, string key, Func<MapNode, MapNode?> change) => map[key] is ListNode list
        ? map.With(
            key, list with { Items = [.. list.Items.Select(item => item is MapNode inner ? change(inner) : item).OfType<Node>()] })
        : map;

    /// <summary>Every subnet, those of shared networks first.</summary>
    public static IEnumerable<MapNode> Subnets(this MapNode tree, Family family) =>
        tree.Items(Networks).Append(tree).SelectMany(owner => owner.Items(SubnetsKey(family)));

    public static MapNode ChangeSubnets(this MapNode tree, Family family, Func<MapNode, MapNode?> change) =>
        tree.ChangeItems(Networks, network => network.ChangeItems(SubnetsKey(family), change))
            .ChangeItems(SubnetsKey(family), change);

    public static long IdOf(MapNode subnet) => (subnet["id"] as ScalarNode)?.AsInteger() ?? 0;

    /// <summary>Gives each subnet that has no id the next number. From 1, those are the numbers that the reader gave them.</summary>
    public static MapNode Numbered(this MapNode tree, Family family, long next) =>
        tree.ChangeSubnets(
            family, subnet => subnet["id"] is null or ScalarNode { Kind: ScalarKind.Null } or ScalarNode { Text: "0" }
                ? subnet.With("id", next++)
                : subnet);
}
