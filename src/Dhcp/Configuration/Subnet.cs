using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>A subnet, with all that it inherits filled in, except options: classes rank between their levels.</summary>
public sealed class Subnet
{
    public required uint Id { get; init; }

    public required Prefix Prefix { get; init; }

    public required Place Place { get; init; }

    public required ScopeSettings Settings { get; init; }

    public SharedNetwork? Network { get; init; }

    public string? Interface { get; init; }

    /// <summary>The DHCPv6 relay's option 18 that selects this subnet; empty for none.</summary>
    public Identifier InterfaceId { get; init; }

    public IReadOnlyList<Address> Relays { get; init; } = [];

    /// <summary>Who may use it; its shared network's guard is part of this one.</summary>
    public ClassGuard Guard { get; init; } = ClassGuard.Open;

    /// <summary>Its own <c>require-client-classes</c>, without those of its shared network.</summary>
    public IReadOnlyList<ClientClass> RequiredClasses { get; init; } = [];

    /// <summary>Its own options, without those of its shared network.</summary>
    public OptionSet Options { get; init; } = OptionSet.Empty;

    /// <summary>In order of address. No two overlap.</summary>
    public IReadOnlyList<Pool> Pools { get; init; } = [];

    /// <summary>The <c>pd-pools</c>, in order of address. They need not lie inside <see cref="Prefix"/>.</summary>
    public IReadOnlyList<Pool> PrefixPools { get; init; } = [];

    public override string ToString() => $"{Prefix} (id {Id})";
}

/// <summary>Subnets on one link.</summary>
public sealed class SharedNetwork
{
    public required string Name { get; init; }

    public required Place Place { get; init; }

    /// <summary>In the order written.</summary>
    public required IReadOnlyList<Subnet> Subnets { get; init; }

    public IReadOnlyList<ClientClass> RequiredClasses { get; init; } = [];

    public OptionSet Options { get; init; } = OptionSet.Empty;
}

/// <summary>A pool of addresses, or of prefixes to delegate.</summary>
public sealed class Pool
{
    /// <summary>For prefixes, every address of the prefix that they are cut from.</summary>
    public required AddressRange Range { get; init; }

    /// <summary>The length of what one client gets: 32 or 128 for an address, else <c>delegated-len</c>.</summary>
    public required int LeaseLength { get; init; }

    public required Place Place { get; init; }

    /// <summary>RFC 6603. Its bits after <see cref="LeaseLength"/> apply to each delegated prefix.</summary>
    public Prefix? ExcludedPrefix { get; init; }

    public ClassGuard Guard { get; init; } = ClassGuard.Open;

    public IReadOnlyList<ClientClass> RequiredClasses { get; init; } = [];

    public OptionSet Options { get; init; } = OptionSet.Empty;

    /// <summary>How many leases it has room for.</summary>
    public UInt128 Capacity => LeaseLength == Range.First.Bits
        ? Range.Count
        : ((Range.Last.Value - Range.First.Value) >> (Range.First.Bits - LeaseLength)) + 1;
}
