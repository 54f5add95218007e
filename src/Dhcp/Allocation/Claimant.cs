using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Allocation;

/// <summary>Tells the holders of offers apart.</summary>
/// <param name="Link">A subnet or a shared network: one MAC may well be on several VLANs.</param>
internal readonly record struct ClaimantKey(object? Link, Identifier Id, uint Iaid, LeaseType Type);

/// <summary>What wants one lease: a DHCPv4 client, or one IA of a DHCPv6 client.</summary>
internal sealed class Claimant
{
    private readonly bool _byMac;

    /// <param name="wanted">The address that the client names, if any. It decides between several leases of its own.</param>
    public Claimant(Exchange exchange, LeaseTable table, Address? wanted, LeaseType type, uint iaid)
    {
        (Exchange, Wanted, Type, Iaid) = (exchange, wanted, type, iaid);
        Hardware = new(exchange.Request.Hardware.Address.Span);
        _byMac = exchange.Client.Advice.LeaseBelongsToMac && !Hardware.IsEmpty;

        // An InfiniBand client has no chaddr (RFC 4390), so its client id counts whatever match-client-id says.
        var ignoresId = Family == Family.V4 && !exchange.Settings.MatchClientId && !Hardware.IsEmpty;
        ClientId = ignoresId && !_byMac ? default : new(exchange.Client.LeaseId.Span);

        // Any number of ports may share a client id, and it gives one that goes by its MAC only a lease that names no MAC.
        Consider(Family == Family.V4 && _byMac && table.CountWithIdAlone == 0 ? [] : table.ByClientId.Find(ClientId));
        Consider(Family == Family.V4 || _byMac ? table.ByHardware.Find(Hardware) : []);
    }

    public Exchange Exchange { get; }

    public Address? Wanted { get; }

    public LeaseType Type { get; }

    public uint Iaid { get; }

    public Identifier Hardware { get; }

    public Identifier ClientId { get; }

    /// <summary>Its lease on this link, running or lapsed.</summary>
    public Lease? Current { get; private set; }

    public ClaimantKey Key => new(
        (object?)Exchange.Client.Subnet?.Network ?? Exchange.Client.Subnet,
        _byMac || ClientId.IsEmpty ? Hardware : ClientId,
        Iaid,
        Type);

    private Family Family => Exchange.Request.Family;

    public bool Owns(Lease lease)
    {
        if (lease.Family != Family || lease.Type != Type || lease.Iaid != Iaid)
        {
            return false;
        }

        var sameId = !ClientId.IsEmpty && lease.ClientId == ClientId;
        var sameHardware = !Hardware.IsEmpty && lease.HardwareAddress == Hardware;
        var followsMac = (_byMac || lease.BelongsToMac) && !Hardware.IsEmpty && !lease.HardwareAddress.IsEmpty;

        // RFC 2131 section 4.2: the client id decides where both sides have one. Two ports that share one are told apart by MAC.
        return Family == Family.V6 ? sameId || (followsMac && sameHardware)
            : followsMac || ClientId.IsEmpty || lease.ClientId.IsEmpty ? sameHardware
            : sameId;
    }

    /// <summary>The lease that it would hold, but for its name and lifetimes.</summary>
    public Lease Draft(Allotment allotment) => new()
    {
        Address = allotment.Address,
        Type = Type,
        PrefixLength = allotment.PrefixLength,
        SubnetId = allotment.Subnet.Id,
        HardwareAddress = Current?.HardwareAddress == Hardware ? Current.HardwareAddress : Hardware,
        HardwareType = Exchange.Request.Hardware.Type,
        HardwareSource = Exchange.Request.Hardware.Source,
        ClientId = Current?.ClientId == ClientId ? Current.ClientId : ClientId,
        Iaid = Iaid,
        LastTransaction = Exchange.Now,
        UserContext = Current?.Address == allotment.Address ? Current.UserContext : null,
        Owner = Exchange.Client.Advice.Owner ?? Current?.Owner,
        BelongsToMac = _byMac || Current?.BelongsToMac == true,
    };

    private void Consider(ReadOnlySpan<Lease> candidates)
    {
        foreach (var lease in candidates)
        {
            if (Owns(lease) && IsOnLink(lease) && (Current is null || Rank(lease).CompareTo(Rank(Current)) > 0))
            {
                Current = lease;
            }
        }
    }

    private (bool, bool, bool, long) Rank(Lease lease) =>
        (lease.Address == Wanted, lease.IsActive(Exchange.Now), lease.ClientId == ClientId, lease.LastTransaction);

    // The address counts for more than the stored id, which changes when subnets without ids are reordered.
    private bool IsOnLink(Lease lease)
    {
        var (address, isPrefix) = (lease.Address, Type == LeaseType.Prefix);
        foreach (var subnet in Exchange.Link)
        {
            if ((isPrefix ? Pools.Containing(subnet, Type, address) is not null : subnet.Prefix.Contains(address))
                || (subnet.Id == lease.SubnetId && (isPrefix || Exchange.Configuration.Subnets.Containing(address) is null)))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>An address or prefix that a claimant may have.</summary>
/// <param name="Pool">Null for a reserved one outside every pool.</param>
internal readonly record struct Allotment(Address Address, byte PrefixLength, Subnet Subnet, Pool? Pool, bool IsReserved = false);
