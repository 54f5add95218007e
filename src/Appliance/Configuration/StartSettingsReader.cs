using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Storage;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>Reads the keys of ztp.yaml for listeners, the database and logging.</summary>
internal static class StartSettingsReader
{
    public static StartSettings Read(MapReader root, SiteFolder site)
    {
        var defaults = new StartSettings();
        var (http, tftp, syslog) = (root.Section("http"), UnlessOff(root, "tftp"), UnlessOff(root, "syslog"));
        var https = root.Node("https") is null ? null : UnlessOff(root, "https");
        var log = root.Section("log");
        var settings = new StartSettings
        {
            Http = ReadListener(http, defaults.Http.Port),
            Https = https is null ? null : ReadHttps(https, site),
            Tftp = tftp is null ? null : ReadListener(tftp, defaults.Tftp!.Port),
            MaxTftpTransfers = (int)(tftp?.Integer("max-transfers", 1, 10_000) ?? defaults.MaxTftpTransfers),
            Syslog = syslog is null ? null : ReadListener(syslog, defaults.Syslog!.Port),
            Database = ReadDatabase(root, site),
            Node = root.Parsed("node", "a name of letters, digits, dots and dashes", NodeName) ?? defaults.Node,
            Log = new(
                log.Choice("level", "debug", "info", "warning", "error") ?? defaults.Log.Level,
                log.Choice("format", "text", "json") == "json",
                ReadPath(log, "file", site)),
        };
        Array.ForEach([http, https, tftp, syslog, log], section => section?.RejectUnknownKeys());
        return settings;
    }

    /// <summary>The full form of a path, which starts at the site if it is relative.</summary>
    public static string? ReadPath(MapReader map, string key, SiteFolder site) =>
        map.Parsed(key, "the path of a file", text => text.Length == 0 || text.Contains('\0') ? null : site.Resolve(text));

    private static MapReader? UnlessOff(MapReader root, string key) => SettingsReader.IsOff(root.Node(key)) ? null : root.Section(key);

    private static Listener ReadListener(MapReader map, int defaultPort) => new(
        (int)(map.Integer("port", 0, ushort.MaxValue) ?? defaultPort),
        map.Parsed("address", "one of this machine's addresses", IpText.Address),
        IsConfigured: map.Map.Entries.Count > 0);

    private static HttpsListener? ReadHttps(MapReader map, SiteFolder site)
    {
        var listener = ReadListener(map, 443);
        if (map.Node("certificate") is null)
        {
            map.Problems.Error(
                map.Place, "missing-key", "https has no certificate.", "Add 'certificate' and 'key' with the paths of PEM files.");
        }

        return CertificateFiles.Read(map, site) is { } files ? new(listener, files) : null;
    }

    private static DatabaseLocation? ReadDatabase(MapReader root, SiteFolder site)
    {
        try
        {
            return root.Text("database") is { } text ? DatabaseLocation.Parse(text, site.Root) : null;
        }
        catch (FormatException e)
        {
            root.Problems.Error(
                root.PlaceOf("database"),
                "wrong-value",
                $"database cannot be used: {e.Message}.",
                "Write a path, or postgresql://user@host/db.");
            return null;
        }
    }

    private static string? NodeName(string text) =>
        text.Length is > 0 and <= 64 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_') ? text : null;
}
