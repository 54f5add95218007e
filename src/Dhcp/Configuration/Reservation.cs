using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

public enum HostIdentifierKind : byte
{
    HardwareAddress,
    Duid,
    CircuitId,
    ClientId,
    FlexId,
}

/// <summary>What is set aside for one host.</summary>
public sealed class Reservation
{
    /// <summary>The <see cref="SubnetId"/> of a global reservation.</summary>
    public const uint Global = 0;

    public required uint SubnetId { get; init; }

    public required HostIdentifierKind Kind { get; init; }

    public required Identifier Identifier { get; init; }

    /// <summary>The reservation as it was written.</summary>
    public required MapNode Source { get; init; }

    public Place Place => Source.Place;

    /// <summary>At most one in DHCPv4.</summary>
    public IReadOnlyList<Address> Addresses { get; init; } = [];

    public IReadOnlyList<Prefix> Prefixes { get; init; } = [];

    public string? Hostname { get; init; }

    public IReadOnlyList<string> Classes { get; init; } = [];

    public OptionSet Options { get; init; } = OptionSet.Empty;

    public BootFields Boot { get; init; } = BootFields.None;

    /// <summary>Its addresses, and the first address of each of its prefixes.</summary>
    public IEnumerable<Address> Reserved =>
        Prefixes.Count == 0 ? Addresses : Addresses.Concat(Prefixes.Select(prefix => prefix.First));
}
