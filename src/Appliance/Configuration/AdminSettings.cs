using System.Buffers.Text;
using System.Globalization;
using System.Net;
using System.Text;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Admin.Webhooks;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>The <c>admin</c> and <c>webhooks</c> keys of ztp.yaml.</summary>
internal sealed record AdminSettings
{
    internal const int MaxWebhooks = 16;

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 8000);

    public CertificateFiles? Certificate { get; init; }

    public IReadOnlyList<string> Hosts { get; init; } = [];

    public bool ReadOnlyToken { get; init; }

    public IReadOnlyList<Webhook> Webhooks { get; init; } = [];

    public static AdminSettings Read(MapReader root, SiteFolder site)
    {
        var admin = root.Section("admin");
        var settings = new AdminSettings
        {
            Listen = admin.Parsed("listen", "an address and a port, such as 127.0.0.1:8000 or \"[::]:8000\"", ParseListen)
                ?? new AdminSettings().Listen,
            Certificate = CertificateFiles.Read(admin, site),
            Hosts = Words(
                admin, "hosts", "a host name without scheme or port", name => Uri.CheckHostName(name) == UriHostNameType.Dns),
            ReadOnlyToken = admin.Boolean("read-only-token") ?? false,
            Webhooks = ReadWebhooks(root, site),
        };
        if (admin.Node("key") is { } key && admin.Node("certificate") is null)
        {
            root.Problems.Error(
                key.Place, "missing-key", "admin has a key but no certificate.", "Add 'certificate' with the path of a PEM file.");
        }

        admin.RejectUnknownKeys();
        return settings;
    }

    /// <summary>Whether the settings that need a restart are the same.</summary>
    public bool ListensLike(AdminSettings other) =>
        Listen.Equals(other.Listen) && Certificate == other.Certificate && ReadOnlyToken == other.ReadOnlyToken;

    private static IPEndPoint? ParseListen(string text)
    {
        var colon = text.LastIndexOf(':');
        var address = text[..Math.Max(colon, 0)] switch
        {
            "localhost" => IPAddress.Loopback,
            ['[', .. var inside, ']'] => IpText.Address(inside),
            var host => host.Contains(':') ? null : IpText.Address(host),
        };
        return address is not null
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new(address, port)
            : null;
    }

    private static List<string> Words(MapReader map, string key, string expected, Func<string, bool> isRight)
    {
        var items = map.Scalars(key);
        foreach (var item in items.Where(item => !isRight(item.Text)))
        {
            map.Problems.Error(item.Place, "wrong-value", $"{key} has {item.Describe()}.", $"Write {expected}.");
        }

        return [.. items.Select(item => item.Text.ToLowerInvariant())];
    }

    // No message here quotes a URL or a secret.
    private static List<Webhook> ReadWebhooks(MapReader root, SiteFolder site)
    {
        List<Webhook> hooks = [];
        foreach (var map in root.Sections("webhooks"))
        {
            var states = Words(
                map, "states", $"one of {string.Join(", ", SwitchFilter.StateNames)}",
                state => SwitchFilter.StateNames.Contains(state.ToLowerInvariant()));
            var key = ReadKey(map, site);
            if (!Uri.TryCreate(map.Text("url"), UriKind.Absolute, out var url)
                || url is not { Scheme: "http" or "https", UserInfo: "" })
            {
                map.Problems.Error(map.PlaceOf("url"), "wrong-value",
                    "The webhook has no usable url.", "Write an http or https URL with no user name.");
            }
            else if (hooks.Exists(hook => hook.Url == url))
            {
                map.Problems.Error(
                    map.PlaceOf("url"), "duplicate-webhook", "An earlier webhook has the same url.", "List all its states there.");
            }
            else
            {
                hooks.Add(new(url, key, states));
            }

            map.RejectUnknownKeys();
        }

        if (hooks.Count > MaxWebhooks)
        {
            root.Problems.Error(
                root.PlaceOf("webhooks"), "too-many", $"There are {hooks.Count} webhooks.", $"Keep at most {MaxWebhooks}.");
        }

        return hooks;
    }

    private static byte[] ReadKey(MapReader map, SiteFolder site)
    {
        var (secret, file) = (map.Text("secret"), StartSettingsReader.ReadPath(map, "secret-file", site));
        if ((secret is null) == (file is null))
        {
            map.Problems.Error(
                map.Place, "missing-key", "A webhook is signed with exactly one secret.", "Give either 'secret' or 'secret-file'.");
            return [];
        }

        secret ??= TextFile.Read(file!, file!, map.Problems)?.Trim();

        // Receivers that follow the Standard Webhooks specification hand out their key in this form.
        var encoded = secret?.StartsWith("whsec_", StringComparison.Ordinal) == true ? secret["whsec_".Length..] : null;
        var key = encoded is null
            ? Encoding.UTF8.GetBytes(secret ?? "")
            : Base64.IsValid(encoded) ? Convert.FromBase64String(encoded) : [];
        if (key is [] && secret is not null)
        {
            map.Problems.Error(map.Place, "wrong-value", "The webhook's secret is empty or badly encoded.",
                "Write any text, or whsec_ and Base64.");
        }

        return key;
    }
}
