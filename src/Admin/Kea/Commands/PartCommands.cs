using System.Globalization;
using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>The commands of Kea's class_cmds and subnet_cmds libraries.</summary>
internal sealed class PartCommands(Family family, PartOperations parts)
{
    private const string Classes = "client-classes";
    private const string Networks = TreeEdits.Networks;

    private readonly string _subnets = TreeEdits.SubnetsKey(family);

    private string Ip => $"IPv{(int)family}";

    public void AddTo(CommandTable table)
    {
        AddClassCommands(table);
        AddSubnetCommands(table);
        AddNetworkCommands(table, $"network{(int)family}");
    }

    private static JsonObject Named(MapNode item) => new() { ["name"] = item.TextOf("name") };

    private static JsonObject Brief(MapNode subnet) =>
        new() { ["id"] = TreeEdits.IdOf(subnet), ["subnet"] = subnet.TextOf("subnet") };

    private static JsonObject One(string key, JsonNode item) => new() { [key] = new JsonArray(item) };

    private static string Title(MapNode subnet) => $"subnet {subnet.TextOf("subnet")} (id {TreeEdits.IdOf(subnet)})";

    private static string Name(Call call) => call.Arguments.NeedText("name");

    private static string Id(Call call) => call.Arguments.NeedNumber("id").ToString(CultureInfo.InvariantCulture);

    private Reply List(Part part, string key, Func<MapNode, JsonNode> json, string noun)
    {
        var items = parts.All(family, part).ToList();
        return Reply.List(key, items, json, $"{items.Count} {noun} found");
    }

    private void AddClassCommands(CommandTable table)
    {
        table.Add("class-list", _ => List(Part.Class, Classes, Named, "classes"));
        table.Add("class-get", call =>
            Reply.Done(
                $"Class '{Name(call)}' definition returned", One(Classes, KeaJson.Of(parts.Find(family, Part.Class, Name(call))))));
        table.Add("class-add", async call =>
            Reply.Done(
                $"Class '{(await parts.Add(family, Part.Class, call.Arguments.Single(Classes), call.Who)).TextOf("name")}' added."));
        table.Add("class-update", async call =>
        {
            await parts.Replace(family, Part.Class, call.Arguments.Single(Classes), call.Who);
            return Reply.Done($"Class '{call.Arguments.Single(Classes).TextOf("name")}' updated.");
        });
        table.Add("class-del", async call =>
        {
            await parts.Delete(family, Part.Class, Name(call), keepSubnets: false, call.Who);
            return Reply.Done($"Class '{Name(call)}' deleted.");
        });
    }

    private void AddSubnetCommands(CommandTable table)
    {
        table.Add($"{_subnets}-list", _ => List(Part.Subnet, "subnets", Brief, $"{Ip} subnets"));
        table.Add($"{_subnets}-get", call =>
        {
            var subnet = FindSubnet(call);
            return Reply.Done($"Info about {Ip} {Title(subnet)} returned", One(_subnets, KeaJson.Of(subnet.Without("reservations"))));
        });
        table.Add($"{_subnets}-add", async call =>
            Reply.Done(
                $"{Ip} subnet added",
                One("subnets", Brief(await parts.Add(family, Part.Subnet, call.Arguments.Single(_subnets), call.Who)))));
        table.Add($"{_subnets}-update", call => Updated(call, subnet => parts.Replace(family, Part.Subnet, subnet, call.Who)));
        table.Add($"{_subnets}-delta-add", call => Updated(call, delta => parts.ApplyDelta(family, delta, remove: false, call.Who)));
        table.Add($"{_subnets}-delta-del", call => Updated(call, delta => parts.ApplyDelta(family, delta, remove: true, call.Who)));
        table.Add($"{_subnets}-del", async call =>
        {
            var subnet = await parts.Delete(family, Part.Subnet, Id(call), keepSubnets: false, call.Who);
            return Reply.Done($"{Ip} {Title(subnet)} deleted", One("subnets", Brief(subnet)));
        });
    }

    private void AddNetworkCommands(CommandTable table, string network)
    {
        table.Add($"{network}-list", _ => List(Part.Network, Networks, Named, $"{Ip} network(s)"));
        table.Add($"{network}-get", call => Reply.Done(
            $"Info about {Ip} shared network '{Name(call)}' returned",
            One(Networks, KeaJson.Of(parts.Find(family, Part.Network, Name(call))))));
        table.Add($"{network}-add", async call =>
        {
            var added = await parts.Add(family, Part.Network, call.Arguments.Single(Networks), call.Who);
            return Reply.Done($"A new {Ip} shared network '{added.TextOf("name")}' added", One(Networks, Named(added)));
        });
        table.Add($"{network}-del", async call =>
        {
            var keep = call.Arguments.Choice("subnets-action", "keep", "delete") != "delete";
            var deleted = await parts.Delete(family, Part.Network, Name(call), keep, call.Who);
            return Reply.Done($"{Ip} shared network '{Name(call)}' deleted", One(Networks, Named(deleted)));
        });
        table.Add($"{network}-subnet-add", call => Move(call, into: true));
        table.Add($"{network}-subnet-del", call => Move(call, into: false));
    }

    private MapNode FindSubnet(Call call)
    {
        if (call.Arguments.Text("subnet") is not { } text)
        {
            return parts.Find(family, Part.Subnet, Id(call));
        }

        var prefix = Prefix.TryParse(text)
            ?? throw ApiException.BadRequest($"'subnet' is {Printable.Quote(text)}; it must be a prefix.");
        return parts.All(family, Part.Subnet).FirstOrDefault(subnet => Prefix.TryParse(subnet.TextOf("subnet")!) == prefix)
            ?? throw ApiException.NotFound($"No {prefix} subnet found");
    }

    private async Task<Reply> Updated(Call call, Func<MapNode, Task> update)
    {
        var written = call.Arguments.Single(_subnets);
        await update(written);
        return Reply.Done(
            $"{Ip} subnet updated",
            One("subnets", Brief(parts.Find(family, Part.Subnet, PartOperations.KeyOf(Part.Subnet, written)))));
    }

    private async Task<Reply> Move(Call call, bool into)
    {
        var subnet = await parts.Move(family, Id(call), Name(call), into, call.Who);
        return Reply.Done($"{Ip} {Title(subnet)} is now {(into ? "part of" : "removed from")} shared network '{Name(call)}'");
    }
}
