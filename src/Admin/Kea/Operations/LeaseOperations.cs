using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>What an operator can do to leases. Each change is durable, and in the audit log, when its task ends.</summary>
internal sealed class LeaseOperations(DhcpServer server, RunningConfiguration running, AuditLog audit, TimeProvider time)
{
    private long Now => time.GetUtcNow().ToUnixTimeSeconds();

    public Lease Read(Family family, Arguments written) => LeaseJson.Read(written, running.Of(family), Now);

    /// <summary>
    /// By <c>ip-address</c>, or by <c>subnet-id</c>, <c>identifier-type</c>, <c>identifier</c> and, in DHCPv6, <c>iaid</c>.
    /// </summary>
    public Lease? Find(Family family, Arguments query)
    {
        var type = family == Family.V6 ? LeaseJson.Type(query) : LeaseType.Address;
        if (query.Address("ip-address", family) is { } address)
        {
            return server.Leases.Find(address) is { } found && found.Type == type ? found : null;
        }

        var subnetId = query.Number("subnet-id") ?? throw Arguments.Missing("ip-address' or 'subnet-id");
        var kind = query.Choice("identifier-type", family == Family.V4 ? ["hw-address", "client-id"] : ["duid"])
            ?? throw Arguments.Missing("identifier-type");
        var (identifier, iaid) = (query.Bytes("identifier") ?? throw Arguments.Missing("identifier"), query.Number("iaid") ?? 0);
        return (kind == "hw-address" ? server.Leases.WithHardwareAddress(family, identifier.Span) : server.Leases.WithClientId(
            family, identifier.Span))
            .FirstOrDefault(lease => lease.SubnetId == subnetId && lease.Type == type && (family == Family.V4 || lease.Iaid == iaid));
    }

    public async Task Add(Lease lease, string who)
    {
        if (await server.Leases.AddAsync(lease) != LeaseOutcome.Done)
        {
            throw ApiException.Conflict($"IPv{(int)lease.Family} lease already exists.");
        }

        audit.Admin(who, $"added a lease of address: {AuditText.Grant(lease)}");
    }

    /// <param name="create">A lease that does not exist is added.</param>
    /// <returns>Whether it existed.</returns>
    public async Task<bool> Update(Lease lease, bool create, string who)
    {
        // What ties a lease to a switch is not part of Kea's JSON, and stays for as long as the client does.
        var old = server.Leases.Find(lease.Address);
        lease = old?.HasSameClientAs(lease) == true ? lease with { Owner = old.Owner, BelongsToMac = old.BelongsToMac } : lease;
        if (await server.Leases.UpdateAsync(lease, create) != LeaseOutcome.Done)
        {
            throw ApiException.Conflict($"There is no lease of {lease.Address} to update. Set force-create to add it.");
        }

        audit.Admin(who, $"{(old is null ? "added a" : "updated information on the")} lease of address: {AuditText.Grant(lease)}");
        return old is not null;
    }

    /// <summary>False if there was none.</summary>
    public async Task<bool> Delete(Lease? lease, string who)
    {
        if (lease is null || await server.Leases.DeleteAsync(lease.Address) != LeaseOutcome.Done)
        {
            return false;
        }

        audit.Admin(who, $"deleted the lease for address: {lease.Address}");
        return true;
    }

    public async Task<int> Wipe(Family family, uint? subnetId, string who)
    {
        var count = await server.Leases.WipeAsync(family, subnetId);
        audit.Admin(who, $"wiped {count} IPv{(int)family} leases from {(subnetId is null ? "all subnets" : $"subnet {subnetId}")}");
        return count;
    }

    public async Task Reclaim(Family family, bool remove, string who)
    {
        await server.Leases.ReclaimAsync(family, remove);
        audit.Admin(who, $"reclaimed the expired IPv{(int)family} leases");
    }

    /// <summary>Takes every lease of another server's file, or none.</summary>
    public async Task<string> Import(string text, string name, string who)
    {
        ProblemList problems = [];
        var import = LeaseImport.Plan(text, name, server.Configuration, server.Leases.Find, time.GetUtcNow(), problems)
            ?? throw ApiException.BadRequest(LeaseImport.Refusal(problems));
        await server.Leases.PutAllAsync(import.Leases);
        audit.Admin(who, $"imported {import.Leases.Count} leases from {name}");
        return import.Report(problems);
    }
}
