using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>The commands of Kea's lease_cmds library.</summary>
internal sealed class LeaseCommands(Family family, DhcpServer server, LeaseOperations leases)
{
    private string Ip => $"IPv{(int)family}";

    public void AddTo(CommandTable table)
    {
        var lease = $"lease{(int)family}";
        table.Add($"{lease}-add", Add);
        table.Add($"{lease}-update", async call => Reply.Done(
            await leases.Update(leases.Read(family, call.Arguments), call.Arguments.Boolean("force-create") ?? false, call.Who)
                ? $"{Ip} lease updated."
                : $"{Ip} lease added."));
        table.Add($"{lease}-del", async call => await leases.Delete(leases.Find(family, call.Arguments), call.Who)
            ? Reply.Done($"{Ip} lease deleted.")
            : new Reply(Result.Empty, $"{Ip} lease not found."));
        table.Add($"{lease}-wipe", Wipe);
        table.Add($"{lease}-bulk-apply", BulkApply);
        table.Add($"{lease}-get", call => leases.Find(family, call.Arguments) is { } found
            ? Reply.Done($"{Ip} lease found.", LeaseJson.Write(found))
            : new Reply(Result.Empty, "Lease not found."));
        table.Add($"{lease}-get-all", call => Found(call.Arguments.Source.Entries.Count == 0
            ? server.Leases.All(family)
            : (call.Arguments.Numbers("subnets") ?? throw Arguments.Missing("subnets")).Distinct()
                .SelectMany(id => server.Leases.InSubnet(family, id))));
        table.Add($"{lease}-get-page", Page);
        table.Add(
            $"{lease}-get-by-hostname",
            call => Found(server.Leases.WithHostname(family, call.Arguments.NeedText("hostname").ToLowerInvariant())));
        table.Add(
            $"{lease}-get-by-hw-address", call => Found(server.Leases.WithHardwareAddress(family, Bytes(call, "hw-address").Span)));
        var clientId = family == Family.V4 ? "client-id" : "duid";
        table.Add($"{lease}-get-by-{clientId}", call => Found(server.Leases.WithClientId(family, Bytes(call, clientId).Span)));
    }

    private static Identifier Bytes(Call call, string key) => call.Arguments.Bytes(key) ?? throw Arguments.Missing(key);

    private Reply Found(IEnumerable<Lease> found, bool counted = false)
    {
        var list = found.ToList();
        return Reply.List(
            "leases",
            list,
            LeaseJson.Write,
            $"{list.Count} {Ip} lease(s) found.",
            counted ? new() { ["count"] = list.Count } : null);
    }

    private Reply Page(Call call)
    {
        var after = call.Arguments.NeedText("from") == "start" ? null : call.Arguments.Address("from", family);
        var limit = call.Arguments.Integer("limit", 1, uint.MaxValue) ?? throw Arguments.Missing("limit");
        return Found(server.Leases.All(family, after).Take((int)Math.Min(limit, int.MaxValue)), counted: true);
    }

    private async Task<Reply> Add(Call call)
    {
        var lease = leases.Read(family, call.Arguments);
        await leases.Add(lease, call.Who);
        var what = lease.Type == LeaseType.Prefix ? $"prefix {lease.Address}/{lease.PrefixLength}" : $"address {lease.Address}";
        return Reply.Done($"Lease for {what}, subnet-id {lease.SubnetId} added.");
    }

    private async Task<Reply> Wipe(Call call)
    {
        var subnetId = call.Arguments.Number("subnet-id") is > 0 and var id ? id : (uint?)null;
        var count = await leases.Wipe(family, subnetId, call.Who);
        var subnets = subnetId is null ? server.Configuration(family)?.Subnets.Select(subnet => subnet.Id) ?? [] : [subnetId.Value];
        return new(
            count == 0 ? Result.Empty : Result.Done, $"Deleted {count} {Ip} lease(s) from subnet(s) {string.Join(' ', subnets)}");
    }

    private async Task<Reply> BulkApply(Call call)
    {
        var (toDelete, toPut) = (call.Arguments.Maps("deleted-leases"), call.Arguments.Maps("leases"));
        if (toDelete is null && toPut is null)
        {
            throw Arguments.Missing("deleted-leases' or 'leases");
        }

        // Everything is read first, so that one wrong lease changes nothing. Changes that start together share a commit.
        var deleted = (toDelete ?? []).Select(map => new Arguments(map))
            .Select(query => (Query: query, Lease: leases.Find(family, query))).ToList();
        var put = (toPut ?? []).Select(map => leases.Read(family, new(map))).ToList();
        var gone = await Task.WhenAll(deleted.Select(item => leases.Delete(item.Lease, call.Who)));
        await Task.WhenAll(put.Select(lease => leases.Update(lease, create: true, call.Who)));
        var failed = KeaJson.Array(deleted.Where((_, index) => !gone[index]).Select(item => new JsonObject
        {
            ["ip-address"] = item.Query.Source.TextOf("ip-address"),
            ["type"] = family == Family.V4 ? "V4" : LeaseJson.TypeName(LeaseJson.Type(item.Query)),
            ["result"] = (int)Result.Empty,
            ["error-message"] = "lease not found",
        }));
        var applied = deleted.Count - failed.Count + put.Count;
        return new(
            applied == 0 ? Result.Empty : Result.Done,
            $"Bulk apply of {applied} {Ip} leases completed.",
            failed.Count == 0 ? null : new JsonObject { ["failed-deleted-leases"] = failed });
    }
}
