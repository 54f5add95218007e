using System.Collections.Immutable;
using System.Net;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>All that is known of one switch. It is stored as JSON, so its property names are a stored format.</summary>
public sealed record SwitchRecord
{
    /// <summary>More than any switch has; a bound for one that is claimed by invented MAC addresses.</summary>
    internal const int MaxPorts = 8;

    /// <summary>The serial in upper case, or the <see cref="Port.Id"/> of a switch that has not told its serial yet.</summary>
    public required string Id { get; init; }

    public string? Serial { get; init; }

    public string? Product { get; init; }

    /// <summary>The NVOS version in its latest HTTP request.</summary>
    public string? Version { get; init; }

    public string? BaseMac { get; init; }

    public DateTimeOffset FirstSeen { get; init; }

    public DateTimeOffset LastSeen { get; init; }

    public ImmutableArray<Port> Ports { get; init; } = [];

    /// <summary>An operator has stopped it from starting a run.</summary>
    public bool Held { get; init; }

    /// <summary>The serial of the switch that took its place.</summary>
    public string? ReplacedBy { get; init; }

    /// <summary>When it last asked for its document, whatever the answer.</summary>
    public DateTimeOffset? Asked { get; init; }

    /// <summary>When it came up in ZTP, for as long as that boot has no run.</summary>
    public DateTimeOffset? Booted { get; init; }

    /// <summary>What kept it from going on the last time that it tried.</summary>
    public Obstacle? Obstacle { get; init; }

    /// <summary>Its latest run, open or ended.</summary>
    public Run? Run { get; init; }

    /// <summary>The state last written to the timeline. Comparing with it makes each change announced once.</summary>
    public SwitchState Announced { get; init; }

    public DateTimeOffset AnnouncedAt { get; init; }

    /// <summary>The number of its newest timeline entry.</summary>
    public int LastEntry { get; init; }

    /// <summary>The addresses that its ports have leased.</summary>
    public IEnumerable<string> Addresses() => Ports.Select(p => p.Address4).Concat(Ports.Select(p => p.Address6)).OfType<string>();

    public IEnumerable<MacAddress> Macs() => Ports.Select(port => MacAddress.Parse(port.Id)).OfType<MacAddress>();

    /// <summary>Where its ports are cabled, as far as relays have said.</summary>
    public IEnumerable<RelayPort> RelayPorts() =>
        Ports.Select(p => new RelayPort(p.RemoteId, p.CircuitId)).Where(p => p.IsKnown).Distinct();

    /// <summary>What the plan function is told of it.</summary>
    /// <param name="server">The base URL under which it reaches us.</param>
    public SwitchFacts Facts(Site site, string server) => new()
    {
        Server = server,
        Serial = Serial,
        Product = Product,
        NvosVersion = Version,
        Macs = [.. Macs(), .. BaseMac is not null && MacAddress.Parse(BaseMac) is { } mac ? [mac] : Array.Empty<MacAddress>()],

        // A profile's match names one port, and the other may have asked last.
        Port = RelayPorts().OrderBy(port => site.Find(null, null, port) is null).FirstOrDefault(),
        Cabling = [.. RelayPorts()],
        Address = Addresses().Select(IPAddress.Parse).FirstOrDefault(),
    };

    public Profile? ProfileIn(Site site) => site.Find(Serial, null, default) ?? site.Find(Facts(site, ""));

    /// <summary>It has never named itself, by DHCP or by asking for its document, so any serial here is a profile's.</summary>
    internal bool HasToldNothing() => this is { Product: null, Asked: null, Run: null };

    internal Port? FindPort(string id)
    {
        foreach (var port in Ports)
        {
            if (port.Id == id)
            {
                return port;
            }
        }

        return null;
    }

    /// <summary>Adds or replaces a port. Their order stays, so that a template's <c>address</c> does too.</summary>
    internal SwitchRecord With(Port port) => FindPort(port.Id) switch
    {
        null => this with { Ports = [.. Ports.TakeLast(MaxPorts - 1), port] },
        var old when old == port => this,
        var old => this with { Ports = Ports.Replace(old, port) },
    };
}

/// <summary>One management port, across both address families.</summary>
/// <param name="Id">Its MAC address, or <c>duid:</c> and hex for a DHCPv6 client that shows none.</param>
public sealed record Port(string Id)
{
    public string? Address4 { get; init; }

    public string? Address6 { get; init; }

    /// <summary>Our interface that its requests arrive on.</summary>
    public string? Interface { get; init; }

    /// <summary>The relay agent's name for itself.</summary>
    public string? RemoteId { get; init; }

    /// <summary>The relay agent's name for the port that the switch is cabled to.</summary>
    public string? CircuitId { get; init; }

    /// <summary>When a relay last gave those two names.</summary>
    public DateTimeOffset? Relayed { get; init; }

    /// <summary>The address from which it last presented its DHCPv6 token, which may be one that it chose itself.</summary>
    public string? CalledFrom { get; init; }
}
