using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>
/// A known switch: its inventory row, its own folder, or both. A hostname or address that is in dispute reads as null,
/// so that DHCP gives it to nobody.
/// </summary>
public sealed class Profile
{
    private readonly SharedLayers _shared;

    internal Profile(Layer? row, Layer? folder, SharedLayers shared)
    {
        (Row, Folder, _shared) = (row, folder, shared);
        var (weak, strong) = (row?.Settings ?? ProfileSettings.None, folder?.Settings ?? ProfileSettings.None);
        Own = row is null ? strong : folder is null ? weak : new()
        {
            Hostname = strong.Hostname ?? weak.Hostname,
            Addresses = strong.Addresses ?? weak.Addresses,
            Mac = strong.Mac ?? weak.Mac,
            Match = strong.Match ?? weak.Match,
            Product = strong.Product ?? weak.Product,
            Group = strong.Group ?? weak.Group,
        };
        Serial = row is null && strong.Match is not null ? null : SerialNumber.Parse((row ?? folder)!.Name);
        Name = Serial ?? (row ?? folder)!.Name;
        Hostname = Own.Hostname?.Value;
        Address4 = Own.Addresses?.Value.FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork);
        Address6 = Own.Addresses?.Value.FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetworkV6);
    }

    /// <summary>The serial; for a profile without one, the folder's name or what the row matches.</summary>
    public string Name { get; }

    /// <summary>Null for a profile that goes by its relay port or MAC alone.</summary>
    public string? Serial { get; }

    /// <summary>The folder if there is one, else the row.</summary>
    public Place Place => (Folder ?? Row)!.Place;

    public string? Hostname { get; private set; }

    public IPAddress? Address4 { get; private set; }

    public IPAddress? Address6 { get; private set; }

    public MacAddress? Mac => Own.Mac?.Value;

    public RelayPort Match => Own.Match?.Value ?? default;

    /// <summary>The product that is assumed where the switch does not say.</summary>
    public string? Product => Own.Product?.Value;

    public string? Group => _shared.GroupOf(this, Product)?.Value;

    /// <summary>The variables that hold a single value, merged from all layers on each call.</summary>
    public IReadOnlyDictionary<string, string> Vars => (_shared.StackOf(this, Product).Vars?.Entries ?? [])
        .Where(entry => entry.Value is ScalarNode { Kind: not ScalarKind.Null })
        .DistinctBy(entry => entry.Key, VariableNames.Comparer)
        .ToDictionary(entry => entry.Key, entry => ((ScalarNode)entry.Value).Text, VariableNames.Comparer);

    internal Layer? Row { get; }

    internal Layer? Folder { get; }

    /// <summary>The row's and the folder's word on who the switch is.</summary>
    internal ProfileSettings Own { get; }

    /// <summary>What is wrong between this profile and others, or the network. It only grows while the tree is built.</summary>
    internal IReadOnlyList<Problem> Disputes { get; private set; } = [];

    internal void Dispute(Problem problem) => Disputes = [.. Disputes, problem];

    internal void WithholdHostname() => Hostname = null;

    internal void Withhold(IPAddress address) =>
        (Address4, Address6) = (address.Equals(Address4) ? null : Address4, address.Equals(Address6) ? null : Address6);

    internal void WithholdAll() => (Hostname, Address4, Address6) = (null, null, null);
}
