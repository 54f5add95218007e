using System.Globalization;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>The things in a configuration that can be edited one at a time.</summary>
internal enum Part
{
    Class,
    Subnet,
    Network,
}

/// <summary>Edits of one class, subnet or shared network. A subnet's key is its id; that of the others is the name.</summary>
internal sealed class PartOperations(ConfigurationOperations configuration)
{
    public static string ListKey(Part part, Family family) => part switch
    {
        Part.Class => "client-classes",
        Part.Subnet => TreeEdits.SubnetsKey(family),
        _ => TreeEdits.Networks,
    };

    public static string KeyOf(Part part, MapNode item) =>
        part == Part.Subnet ? TreeEdits.IdOf(item).ToString(CultureInfo.InvariantCulture) : item.TextOf("name") ?? "";

    public IEnumerable<MapNode> All(Family family, Part part) => All(configuration.Tree(family), family, part);

    public MapNode Find(Family family, Part part, string key) => Find(configuration.Tree(family), family, part, key);

    /// <returns>The item, with the id that a subnet was given.</returns>
    public async Task<MapNode> Add(Family family, Part part, MapNode item, string who)
    {
        await configuration.Edit(
            family, tree => tree.Append(ListKey(part, family), item), who, $"added {Describe(family, part, item)}");
        var by = part == Part.Subnet ? "subnet" : "name";
        return All(family, part).FirstOrDefault(added => added.TextOf(by) == item.TextOf(by)) ?? item;
    }

    /// <summary>A subnet keeps its reservations unless the new one lists some.</summary>
    public Task Replace(Family family, Part part, MapNode item, string who) => Change(
        family, part, item, old =>
            item["reservations"] is null && old["reservations"] is { } hosts ? item.With("reservations", hosts) : item, who, "set");

    /// <summary>Lays the keys of <paramref name="delta"/> over a subnet, or takes them out of it.</summary>
    public Task ApplyDelta(Family family, MapNode delta, bool remove, string who) =>
        Change(
            family,
            Part.Subnet,
            delta,
            old => SubnetDelta.Apply(old, delta, remove, family),
            who,
            remove ? "took out of" : "merged into");

    /// <param name="keepSubnets">The subnets of a shared network become subnets of their own.</param>
    /// <returns>What was deleted.</returns>
    public async Task<MapNode> Delete(Family family, Part part, string key, bool keepSubnets, string who)
    {
        var (subnets, old) = (TreeEdits.SubnetsKey(family), Find(family, part, key));
        await configuration.Edit(
            family,
            tree => Change(tree, family, part, key, _ => null)
                .Append(subnets, keepSubnets ? Find(tree, family, part, key).Items(subnets) : []),
            who,
            $"deleted {Describe(family, part, old)}");
        return old;
    }

    /// <summary>Moves a subnet into a shared network, or out of it.</summary>
    public async Task<MapNode> Move(Family family, string id, string network, bool into, string who)
    {
        var subnets = TreeEdits.SubnetsKey(family);
        await configuration.Edit(
            family,
            tree =>
            {
                var (subnet, owner) = (Find(tree, family, Part.Subnet, id), Find(tree, family, Part.Network, network));
                if (!(into ? tree : owner).Items(subnets).Any(other => ReferenceEquals(other, subnet)))
                {
                    throw ApiException.Conflict(
                        into
                            ? $"Subnet {id} is in a shared network already."
                            : $"Subnet {id} is not in the shared network {Printable.Quote(network)}.");
                }

                var rest = Change(tree, family, Part.Subnet, id, _ => null);
                return into
                    ? Change(rest, family, Part.Network, network, old => old.Append(subnets, subnet))
                    : rest.Append(subnets, subnet);
            },
            who,
            $"moved IPv{(int)family} subnet {id} {(into ? "into" : "out of")} the shared network {network}");
        return Find(family, Part.Subnet, id);
    }

    private static string Name(Part part) => part == Part.Network ? "shared network" : part.ToString().ToLowerInvariant();

    private static string Describe(Family family, Part part, MapNode item) =>
        $"the IPv{(int)family} {Name(part)} {KeaJson.Of(item.Without("reservations")).ToJsonString()}";

    private static IEnumerable<MapNode> All(MapNode tree, Family family, Part part) =>
        part == Part.Subnet ? tree.Subnets(family) : tree.Items(ListKey(part, family));

    private static MapNode Find(MapNode tree, Family family, Part part, string key) =>
        All(tree, family, part).FirstOrDefault(item => KeyOf(part, item) == key)
        ?? throw ApiException.NotFound($"No {Name(part)} has the {(part == Part.Subnet ? "id" : "name")} {Printable.Quote(key)}.");

    private static MapNode Change(MapNode tree, Family family, Part part, string key, Func<MapNode, MapNode?> change)
    {
        var old = Find(tree, family, part, key);
        Func<MapNode, MapNode?> each = item => ReferenceEquals(item, old) ? change(item) : item;
        return part == Part.Subnet ? tree.ChangeSubnets(family, each) : tree.ChangeItems(ListKey(part, family), each);
    }

    private Task Change(Family family, Part part, MapNode item, Func<MapNode, MapNode> change, string who, string verb)
    {
        var keyName = part == Part.Subnet ? "id" : "name";
        return item[keyName] is null
            ? throw Arguments.Missing(keyName)
            : configuration.Edit(
                family,
                tree => Change(tree, family, part, KeyOf(part, item), change),
                who,
                $"{verb} {Describe(family, part, item)}");
    }
}
