using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using ZtpAppliance.Admin.Kea.Scripts;
using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>Reads the keys of ztp.yaml.</summary>
internal static partial class SettingsReader
{
    public static Settings Read(MapReader root, SettingsSource source)
    {
        var start = StartSettingsReader.Read(root, source.Site);
        var settings = ReadDhcp(root, source);
        var runsDhcp = source.Shortcut is not null || IsOn(root.Node("dhcp4")) || IsOn(root.Node("dhcp6"));
        settings = settings with
        {
            Start = start,
            Admin = AdminSettings.Read(root, source.Site),
            AuditFolder = ReadAuditFolder(root, source.Site),
            Scripts = ScriptHook.ReadAll(root, source.Site.Root),
            SwitchesOnly = (root.Choice("answer", "all", "switches") ?? (source.Shortcut is null ? "all" : "switches")) == "switches",
            Boot = Enum.Parse<BootMethod>(ChoiceOrOff(root, "boot", "http", "tftp") ?? "http", ignoreCase: true),
            Serving = ReadServing(root, start, runsDhcp),
            Profiles = ReadProfiles(root),
        };
        if (settings is { Boot: BootMethod.Tftp, Start.Tftp: null })
        {
            root.Problems.Error(root.PlaceOf("boot"), "tftp-off", "boot is tftp, but tftp is off.", "Change one of them.");
        }

        root.RejectUnknownKeys();
        return settings;
    }

    /// <summary>Tools that write YAML 1.1 turn <c>off</c> into <c>false</c>, so that means off too.</summary>
    public static bool IsOff(Node? node) => node is ScalarNode scalar && scalar.AsBoolean() == false;

    private static bool IsOn(Node? node) => node is not null && !IsOff(node);

    private static string? ChoiceOrOff(MapReader map, string key, params string[] choices) =>
        IsOff(map.Node(key)) ? "off" : map.Choice(key, [.. choices, "off"]);

    private static string? ReadAuditFolder(MapReader root, SiteFolder site) =>
        (root.Node("audit-log") as ScalarNode)?.AsBoolean() is { } isOn
            ? (isOn ? site.Audit : null)
            : root.Parsed("audit-log", "true, or a folder", text => text.Contains('\0') ? null : site.Resolve(text));

    private static Settings ReadDhcp(MapReader root, SettingsSource source)
    {
        var (v4, v6) = (root.Node("dhcp4"), root.Node("dhcp6"));
        var inFile = v4 ?? v6;
        IReadOnlyList<string> waiting = [];
        List<string> files = [source.Site.SettingsFile];
        if (source.Shortcut is not null && inFile is null)
        {
            (var yaml, waiting) = source.Shortcut.Describe();
            var derived = YamlReader.Read(yaml, "--interface", root.Problems) as MapNode;
            (v4, v6) = (derived?["dhcp4"], derived?["dhcp6"]);
        }

        var settings =
            new Settings { Site = source.Site, Dhcp4 = Load(Family.V4, v4), Dhcp6 = Load(Family.V6, v6), Waiting = waiting, Files = files };
        if (source.Shortcut is { } shortcut && inFile is not null && !root.Problems.HasErrors
            && (shortcut.Pools.Count > 0 || shortcut.RouterAdvertisements || !shortcut.Interfaces.All(IsServed)))
        {
            root.Problems.Error(
                inFile.Place,
                "interface-twice",
                "DHCP is configured here, and differently on the command line.",
                "Leave out the flags, or remove this key.");
        }

        return settings;

        DhcpConfiguration? Load(Family family, Node? node) =>
            node is null || IsOff(node)
                ? null
                : ConfigurationLoader.Load(family, node, source.Site.Root, NvosClasses.Provided, root.Problems, files);

        bool IsServed(string name) =>
            settings.Dhcp.Any(dhcp => dhcp.Interfaces.All || dhcp.Interfaces.Named.Any(listen => listen.Name == name));
    }

    private static ServingRules ReadServing(MapReader root, StartSettings start, bool runsDhcp)
    {
        var check = ChoiceOrOff(root, "source-check", "lease");
        if (check == "lease" && !runsDhcp)
        {
            root.Problems.Warning(
                root.PlaceOf("source-check"),
                "no-leases",
                "source-check is lease, but we run no DHCP, so every switch may be refused.",
                "Set it to off.");
        }

        return new()
        {
            CheckSource = check is null ? runsDhcp : check == "lease",
            AllowFrom = Each(root, "allow-from", "a network such as 198.51.100.0/24", IpText.Network).OfType<IPNetwork>().ToList(),
            MaxImageDownloads = (int)(root.Integer("max-image-downloads", 0, 1_000_000) ?? 0),
            Advertise = Each(root, "advertise", "an address or a host name, with a port if it differs from ours", ParseHost)
                .OfType<AdvertisedHost>()
                .ToList(),
            UseHttps = start.Https is not null,
            Port = (start.Https?.Listener ?? start.Http).Port,
        };
    }

    private static SiteOptions ReadProfiles(MapReader root) => new()
    {
        ProvisionUnknown = root.Choice("unknown-switches", "hold", "provision") == "provision",
        Report = ChoiceOrOff(root, "report", "script") != "off",
        Settle = root.Value("settle", "a time of at most an hour, such as 2s, 500ms or 1m", ParseDuration) ?? new SiteOptions().Settle,
        LinkTargets = [.. root.Scalars("allow-links-to").Select(folder => folder.Text)],
    };

    private static IEnumerable<T?> Each<T>(MapReader map, string key, string expected, Func<string, T?> parse)
    {
        foreach (var item in map.Scalars(key))
        {
            var value = parse(item.Text);
            if (value is null)
            {
                map.Problems.Error(item.Place, "wrong-value", $"{key} has {item.Describe()}.", $"Write {expected}.");
            }

            yield return value;
        }
    }

    // What passes here goes into URLs that a switch hands to a shell, so nothing but a plain host may.
    private static AdvertisedHost? ParseHost(string text)
    {
        if (IpText.Address(text) is { } bare)
        {
            return AdvertisedHost.Of(bare);
        }

        var match = HostAndPort().Match(text);
        int? port = match.Groups["port"].Success ? int.Parse(match.Groups["port"].ValueSpan, CultureInfo.InvariantCulture) : null;
        var host = match.Groups["host"].Value;
        return !match.Success || port is 0 or > ushort.MaxValue ? null
            : IpText.Address(host) is { } address ? AdvertisedHost.Of(address) with { Port = port }
            : host.Contains(':') || host.Split('.')[^1].All(char.IsAsciiDigit) ? null
            : new(host, null, port);
    }

    private static TimeSpan? ParseDuration(ScalarNode scalar)
    {
        var match = Duration().Match(scalar.Text);
        var unit = match.Groups["unit"].Value.ToUpperInvariant() switch { "MS" => 0.001, "M" or "MIN" => 60, "H" => 3600, _ => 1 };
        return match.Success
            && double.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) * unit is <= 3600 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;
    }

    [GeneratedRegex(@"\A(?:\[(?<host>[0-9A-Fa-f:.]{2,45})\]|(?<host>[A-Za-z0-9][A-Za-z0-9.-]{0,127}))(?::(?<port>[0-9]{1,5}))?\z")]
    private static partial Regex HostAndPort();

    [GeneratedRegex(@"\A(?<number>[0-9]{1,9}(?:\.[0-9]{1,9})?) ?(?<unit>ms|s|sec|m|min|h)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Duration();
}
