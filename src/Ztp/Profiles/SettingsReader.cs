using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>Whom a layer is for, which decides what it may set.</summary>
internal enum LayerScope
{
    OneSwitch,
    Group,
    DefaultOrProduct,
}

/// <summary>Reads the settings of a profile.yaml, or of an inventory row that was put into the same shape.</summary>
internal static class SettingsReader
{
    private static readonly string[] OwnKeys = ["hostname", "address", "mac", "match", "product"];

    public static ProfileSettings Read(Node? node, LayerScope scope, ProblemList problems)
    {
        var map = MapReader.Of(node, "The profile", problems);
        var settings = Read(map);
        map.RejectUnknownKeys();
        foreach (var entry in map.Map.Entries.Where(entry => scope != LayerScope.OneSwitch && OwnKeys.Contains(entry.Key)))
        {
            problems.Error(entry.Place, "shared-identity", $"{entry.Key} is set in a layer that many switches share.",
                "Move it to the switch's own folder or inventory row.");
        }

        if (scope == LayerScope.Group && settings.Group is { } group)
        {
            problems.Error(group.Place, "nested-group", "A group cannot belong to another group.",
                "Remove the key, and put what they share in default/ or in a template that both include.");
        }

        return settings;
    }

    public static ProfileSettings Read(MapReader map) => new()
    {
        Source = map.Map,
        Hostname = Text(map, "hostname") is { } name && Hostnames.Check(name.Value, name.Place, map.Problems) ? name : null,
        Addresses = ReadAddresses(map),
        Mac = map.Value("mac", "a MAC address such as 12:34:56:ab:cd:ef", scalar => MacAddress.Parse(scalar.Text)) is { } mac
            ? new(mac, map.PlaceOf("mac"))
            : null,
        Match = ReadMatch(map),
        Product = Text(map, "product") is { } product && WireText.Safe(product.Value) is { } safe
            ? product with { Value = safe }
            : null,
        Group = Text(map, "group"),
        Image = ReadImage(map),
        Ping = ReadPing(map),
        Vars = ReadVars(map),
        Sections = map.Node("sections") is null ? null : SectionSettings.Read(map.Section("sections")),
    };

    private static Setting<string>? Text(MapReader map, string key) =>
        map.Scalar(key) is { } scalar && scalar.Text.Trim() is { Length: > 0 } text ? new(text, scalar.Place) : null;

    private static Setting<IPAddress[]>? ReadAddresses(MapReader map)
    {
        List<IPAddress> addresses = [];
        foreach (var item in map.Scalars("address"))
        {
            // Address plans often carry the prefix length. It is the subnet's business, so it is dropped.
            if (IpText.Network(item.Text) is null || IpText.Address(item.Text.Split('/')[0]) is not { } address)
            {
                map.Problems.Error(item.Place, "wrong-value", $"address is {item.Describe()}.",
                    "Write an IP address such as 198.51.100.11, with no leading zeros.");
            }
            else if (addresses.Exists(other => other.AddressFamily == address.AddressFamily))
            {
                map.Problems.Error(item.Place, "wrong-value", $"{address} is a second address of its family.",
                    "Give a switch at most one IPv4 and one IPv6 address.");
            }
            else
            {
                addresses.Add(address);
            }
        }

        return addresses.Count == 0 ? null : new([.. addresses], map.PlaceOf("address"));
    }

    private static Setting<RelayPort>? ReadMatch(MapReader map)
    {
        if (map.Node("match") is not { } node)
        {
            return null;
        }

        var match = map.Section("match");
        var port = new RelayPort(RelayId(Text(match, "remote-id")?.Value), RelayId(Text(match, "circuit-id")?.Value));
        match.RejectUnknownKeys();
        if (!port.IsKnown && node is MapNode)
        {
            map.Problems.Error(node.Place, "wrong-value", "match names no port.", "Give it a remote-id, a circuit-id or both.");
        }

        return port.IsKnown ? new(port, node.Place) : null;
    }

    private static string? RelayId(string? text) =>
        text is ['0', 'x' or 'X', _, .. var rest] && rest.Length % 2 == 1 && text[2..].All(char.IsAsciiHexDigit)
            ? RelayPort.TextOf(Convert.FromHexString(text[2..]))
            : text;

    private static Setting<string>? ReadImage(MapReader map)
    {
        var image = Text(map, "image");
        return image is null || !image.Value.Contains("://", StringComparison.Ordinal)
            || Urls.Check(image.Value, image.Place, map.Problems)
            ? image
            : null;
    }

    private static Setting<string[]>? ReadPing(MapReader map)
    {
        var hosts = map.Scalars("ping");
        foreach (var host in hosts.Where(host => !Hostnames.IsHostOrAddress(host.Text)))
        {
            map.Problems.Error(host.Place, "wrong-value", $"{host.Describe()} cannot be pinged.",
                "Write an address or a host name, and several as a list such as [a, b].");
        }

        return map.Node("ping") is { } node ? new([.. hosts.Select(host => host.Text.Trim())], node.Place) : null;
    }

    private static MapNode? ReadVars(MapReader map)
    {
        if (map.Node("vars") is null)
        {
            return null;
        }

        var vars = map.Section("vars").Map;
        var seen = new HashSet<string>(VariableNames.Comparer);
        foreach (var entry in vars.Entries)
        {
            if (VariableNames.IsBuiltIn(entry.Key))
            {
                map.Problems.Error(entry.Place, "reserved-variable", $"Templates already have a {Printable.Quote(entry.Key)}.",
                    "Give the variable another name. A hostname or address is set outside vars.");
            }
            else if (!seen.Add(entry.Key))
            {
                map.Problems.Error(entry.Place, "duplicate-key",
                    $"{Printable.Quote(entry.Key)} differs from another variable only in case or hyphens.", "Keep one of them.");
            }
        }

        return vars;
    }
}
