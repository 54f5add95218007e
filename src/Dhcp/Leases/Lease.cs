using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>The numbers are those of Kea's lease files.</summary>
public enum LeaseType : byte
{
    /// <summary>An IPv4 address, or an address of an IA_NA.</summary>
    Address = 0,

    /// <summary>A prefix of an IA_PD.</summary>
    Prefix = 2,
}

/// <summary>The numbers are those of Kea's lease files.</summary>
public enum LeaseState : byte
{
    Leased = 0,

    /// <summary>Somebody unknown uses the address. It belongs to no client and is out of use until it expires.</summary>
    Declined = 1,

    /// <summary>Expired or released, and kept so that its client gets the address back.</summary>
    Reclaimed = 2,
}

/// <summary>One row of the lease table. <see cref="Address"/> alone is its key, for both families and both types.</summary>
public sealed record Lease
{
    /// <summary>The lifetime that never ends (RFC 2131 section 3.3, RFC 8415 section 7.7).</summary>
    public const uint Infinite = uint.MaxValue;

    public required Address Address { get; init; }

    public LeaseType Type { get; init; }

    /// <summary>The length of a delegated prefix; 128 for an address of either family.</summary>
    public byte PrefixLength { get; init; } = 128;

    public LeaseState State { get; init; }

    public uint SubnetId { get; init; }

    public Identifier HardwareAddress { get; init; }

    public ushort HardwareType { get; init; } = 1;

    /// <summary>For DHCPv6, how the hardware address was learnt, as Kea's <c>hwaddr_source</c> says it.</summary>
    public ushort HardwareSource { get; init; }

    /// <summary>Option 61, or the DUID.</summary>
    public Identifier ClientId { get; init; }

    public uint Iaid { get; init; }

    /// <summary>When the client was last heard (Kea's <c>cltt</c>), in Unix seconds.</summary>
    public long LastTransaction { get; init; }

    public uint ValidLifetime { get; init; }

    public uint PreferredLifetime { get; init; }

    public string Hostname { get; init; } = "";

    public bool FqdnForward { get; init; }

    public bool FqdnReverse { get; init; }

    /// <summary>Kea's <c>user-context</c>, as JSON text.</summary>
    public string? UserContext { get; init; }

    /// <summary>The policy's tag for the client. A later request that gives none leaves it as it is.</summary>
    public string? Owner { get; init; }

    /// <summary>
    /// The lease follows the hardware address whatever client id comes with it, and is remembered until another client takes
    /// it.
    /// </summary>
    public bool BelongsToMac { get; init; }

    public Family Family => Address.Family;

    public MacAddress? Mac => MacAddress.From(HardwareAddress.Span);

    /// <summary>The end of the valid lifetime, in Unix seconds; an infinite one ends after 136 years.</summary>
    public long Expires => LastTransaction + ValidLifetime;

    /// <summary>Whether a client holds it at this Unix time.</summary>
    public bool IsActive(long now) => State == LeaseState.Leased && now < Expires;

    /// <summary>Whether another client may have the address at this Unix time.</summary>
    public bool HasLapsed(long now) => State == LeaseState.Reclaimed || now >= Expires;
}
