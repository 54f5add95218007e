using System.Collections.Frozen;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>Writes parts of a configuration as JSON that Kea would read.</summary>
internal static class KeaJson
{
    public const string Mask = "*****";

    /// <summary>Indented, so that a script which looks for <c>"result": 0</c> in Kea's replies finds it in ours.</summary>
    public static readonly JsonWriterOptions Style = new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private const string Defaults = """
        "valid-lifetime": 7200, "decline-probation-period": 86400, "t1-percent": 0.5, "ip-reservations-unique": true,
        "early-global-reservations-lookup": false, "interfaces-config": {"interfaces": []}, "sanity-checks": {"lease-checks": "warn"},
        "expired-leases-processing": {"reclaim-timer-wait-time": 10, "flush-reclaimed-timer-wait-time": 25, "hold-reclaimed-time": 3600},
        "hooks-libraries": [], "option-def": [], "option-data": [], "shared-networks": []
        """;

    private const string Defaults4 = $$"""
        { {{Defaults}}, "subnet4": [], "authoritative": false, "echo-client-id": true, "match-client-id": true, "next-server": "0.0.0.0",
        "server-hostname": "", "boot-file-name": "", "calculate-tee-times": false, "t2-percent": 0.875,
        "host-reservation-identifiers": ["hw-address", "duid", "circuit-id", "client-id"] }
        """;

    private const string Defaults6 = $$"""
        { {{Defaults}}, "subnet6": [], "calculate-tee-times": true, "t2-percent": 0.8, "mac-sources": ["any"],
        "relay-supplied-options": ["65"], "host-reservation-identifiers": ["hw-address", "duid"] }
        """;

    // YAML lets these be written without quotes, and then 0102 would come out as the number 102.
    private static readonly FrozenSet<string> TextKeys =
    [
        "data", "name", "space", "encapsulate", "hostname", "identifier", "interface", "interface-id", "hw-address", "duid", "client-id",
        "circuit-id", "flex-id", "client-class", "client-classes", "require-client-classes", "evaluate-additional-classes", "comment",
        "relay-supplied-options", "boot-file-name", "server-hostname", "hostname-char-replacement", "interfaces",
    ];

    /// <param name="masked">Hide passwords and secrets, wherever they are.</param>
    public static JsonObject Of(MapNode map, bool masked = true) => (JsonObject)Convert(map, "", masked, isFree: false)!;

    /// <summary>The whole document. As in Kea, it shows the main defaults and each subnet's id and lists.</summary>
    public static JsonObject Document(DhcpConfiguration configuration, bool masked)
    {
        var family = configuration.Family;
        var tree = Of(
            configuration.Source.Tree.Numbered(family, 1).ChangeSubnets(family, subnet => WithLists(subnet, family)), masked);
        foreach (var (key, value) in JsonNode.Parse(family == Family.V4 ? Defaults4 : Defaults6)!.AsObject())
        {
            tree[key] ??= value!.DeepClone();
        }

        return new() { [ConfigurationLoader.RootKey(family)] = tree };
    }

    public static JsonArray Array(IEnumerable<JsonNode?> items) => new([.. items]);

    private static MapNode WithLists(MapNode subnet, Family family)
    {
        string[] lists = family == Family.V4
            ? ["pools", "option-data", "reservations"]
            : ["pools", "pd-pools", "option-data", "reservations"];
        return lists.Aggregate(subnet, (map, key) => map[key] is ListNode ? map : map.WithItems(key, []));
    }

    /// <param name="isFree">Inside <c>user-context</c>, where no key has a meaning.</param>
    private static JsonNode? Convert(Node node, string key, bool masked, bool isFree) => node switch
    {
        _ when masked && IsSecret(key) && node is ScalarNode { Kind: not ScalarKind.Null } => Mask,
        MapNode map => new JsonObject(map.Entries.Select(
            entry => KeyValuePair.Create(entry.Key, Convert(entry.Value, entry.Key, masked, isFree || key == "user-context")))),
        ListNode list => Array(list.Items.Select(item => Convert(item, key, masked, isFree))),
        ScalarNode { Kind: not ScalarKind.Null } scalar when !isFree && TextKeys.Contains(key) => scalar.Text,
        _ => node.ToJson(),
    };

    private static bool IsSecret(string key) =>
        key.EndsWith("password", StringComparison.OrdinalIgnoreCase) || key.EndsWith("secret", StringComparison.OrdinalIgnoreCase)
        || key.EndsWith("token", StringComparison.OrdinalIgnoreCase);
}
