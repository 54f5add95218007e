using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>Kea's <c>interfaces-config</c>.</summary>
/// <param name="All">The list holds <c>*</c>: every interface but loopback.</param>
/// <param name="UdpOnly"><c>dhcp-socket-type: udp</c>: no raw socket is opened.</param>
/// <param name="UseRouting"><c>outbound-interface: use-routing</c>: the routing table chooses where replies leave.</param>
public sealed record InterfaceSettings(
    IReadOnlyList<ListenOn> Named, bool All = false, bool UdpOnly = false, bool UseRouting = false);

/// <summary><c>eth1</c>, or <c>eth1/ADDRESS</c>: in DHCPv4 the address to answer from, in DHCPv6 one more to listen on.</summary>
public sealed record ListenOn(string Name, Address? Address, Place Place);

/// <summary>How leases end. A wait of zero turns its timer off.</summary>
/// <param name="HoldReclaimed">How long an expired lease is kept for its owner to get back.</param>
public sealed record ExpirySettings(TimeSpan DeclineProbation, TimeSpan ReclaimWait, TimeSpan FlushWait, TimeSpan HoldReclaimed);

/// <summary>What is done on loading with a stored lease whose subnet id does not fit its address.</summary>
public enum LeaseChecks
{
    None,
    Warn,
    Fix,
    FixOrDelete,
    Delete,
}

/// <summary>Kea's <c>compatibility</c> switches for DHCPv4.</summary>
/// <param name="ExcludeFirstLast24">Addresses that end in .0 or .255 are not given out in a subnet of /24 or wider.</param>
public sealed record Compatibility(
    bool IgnoreServerIdentifier = false, bool IgnoreLinkSelection = false, bool ExcludeFirstLast24 = false);

/// <summary>The numbers are those of RFC 8415 11.1.</summary>
public enum DuidType
{
    LinkLayerTime = 1,
    Enterprise = 2,
    LinkLayer = 3,
}

/// <summary>The DHCPv6 server's DUID. A part that is zero or empty is taken from the stored DUID, or else made up.</summary>
/// <param name="Time">Seconds since the start of 2000.</param>
public sealed record ServerIdSettings(
    DuidType Type = DuidType.LinkLayerTime,
    Identifier Identifier = default,
    ushort HardwareType = 0,
    uint Time = 0,
    uint EnterpriseId = 0,
    bool Persist = true);

public enum MacSource
{
    /// <summary>Option 79 of a relay (RFC 6939).</summary>
    ClientLinkLayerOption,

    /// <summary>A DUID-LL or DUID-LLT.</summary>
    Duid,

    /// <summary>A link-local address in EUI-64 form.</summary>
    LinkLocalAddress,

    /// <summary>Option 37 of a relay, after its enterprise number (RFC 4649).</summary>
    RemoteId,

    /// <summary>Sub-option 1026 of a relay's option 17 for enterprise 4491.</summary>
    DocsisCmts,

    /// <summary>Sub-option 36 of the client's option 17 for enterprise 4491.</summary>
    DocsisModem,
}

/// <summary>Router advertisements with the managed flag, for each subnet that names an <c>interface</c>.</summary>
/// <param name="Interval">The longest time between two unsolicited ones.</param>
/// <param name="DefaultRoute">Offer this machine as a default router.</param>
public sealed record RouterAdvertisementSettings(TimeSpan Interval, bool DefaultRoute);
