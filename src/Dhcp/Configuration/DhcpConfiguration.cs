using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>All that one family's server is told, checked and ready to use. It is immutable and swapped whole.</summary>
public sealed record DhcpConfiguration
{
    public required Family Family { get; init; }

    public required ConfigurationSource Source { get; init; }

    public required InterfaceSettings Interfaces { get; init; }

    /// <summary>The global values, for a request with no subnet. Each subnet has inherited them already.</summary>
    public required ScopeSettings Settings { get; init; }

    /// <summary>The global options, which are the weakest.</summary>
    public required OptionSet Options { get; init; }

    /// <summary>The standard definitions and those of the global <c>option-def</c>.</summary>
    public required OptionCatalog Definitions { get; init; }

    public required SubnetTable Subnets { get; init; }

    public required IReadOnlyList<SharedNetwork> SharedNetworks { get; init; }

    public required ClassCatalog Classes { get; init; }

    public required ReservationTable Reservations { get; init; }

    /// <summary>The identifiers by which reservations are looked for, in order.</summary>
    public required IReadOnlyList<HostIdentifierKind> HostIdentifiers { get; init; }

    /// <summary>Kea's <c>ip-reservations-unique</c>.</summary>
    public bool UniqueReservedAddresses { get; init; } = true;

    /// <summary>Look for a global reservation before the subnet is chosen, so that its classes can choose one.</summary>
    public bool EarlyGlobalReservations { get; init; }

    public bool EchoClientId { get; init; } = true;

    public required ExpirySettings Expiry { get; init; }

    public LeaseChecks LeaseChecks { get; init; } = LeaseChecks.Warn;

    public Compatibility Compatibility { get; init; } = new();

    /// <summary>Answer BOOTP requests, which are put in the class BOOTP.</summary>
    public bool Bootp { get; init; }

    public FlexId? FlexId { get; init; }

    public IReadOnlyList<FlexOption> FlexOptions { get; init; } = [];

    public ServerIdSettings ServerId { get; init; } = new();

    /// <summary>Where a DHCPv6 client's MAC is looked for, in order.</summary>
    public IReadOnlyList<MacSource> MacSources { get; init; } = [];

    /// <summary>The codes that a relay may supply in option 66 (RFC 6422).</summary>
    public IReadOnlySet<int> RelaySuppliedOptions { get; init; } = new HashSet<int>();

    /// <summary>Null when none are sent.</summary>
    public RouterAdvertisementSettings? RouterAdvertisements { get; init; }

    /// <summary>What the file asks of the program around the DHCP server.</summary>
    public ProcessSettings Process { get; init; } = new();
}

/// <summary>What a configuration was read from.</summary>
/// <param name="Tree">The contents of Dhcp4 or Dhcp6, with includes spliced in.</param>
/// <param name="Files">The full paths of the Kea file and then of its includes; none when the keys are in ztp.yaml.</param>
/// <param name="Folder">Where relative paths start.</param>
public sealed record ConfigurationSource(MapNode Tree, IReadOnlyList<string> Files, string Folder, ProvidedClasses ProvidedClasses);
