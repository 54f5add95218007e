using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Tests.Configuration;

/// <summary>Reads the examples that Debian's kea-doc installs.</summary>
public sealed class KeaExampleTests
{
    private const string Folder = "/usr/share/doc/kea/examples";

    private static readonly Dictionary<string, string> MissingFeatures = new()
    {
        ["all-keys.json"] = "SQL host database",
        ["all-keys-netconf.json"] = "SQL host database",
        ["config-backend.json"] = "configuration back end",
        ["dhcpv4-over-dhcpv6.json"] = "4o6",
        ["ha-load-balancing-primary.json"] = "docs/cluster.md",
        ["ha-hot-standby.json"] = "docs/cluster.md",
        ["hooks-radius.json"] = "RADIUS",
        ["hooks.json"] = "hook library",
        ["mysql-reservations.json"] = "SQL host database",
        ["pgsql-reservations.json"] = "SQL host database",
        ["softwire46.json"] = "Softwire46",
        ["kea6/all-options.json"] = "Softwire46",
        ["with-ddns.json"] = "DDNS",
    };

    public static TheoryData<string> Examples => [.. Directory.GetDirectories(Folder, "kea?")
        .SelectMany(family => Directory.GetFiles(family, "*.json"))
        .Select(path => Path.GetRelativePath(Folder, path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_loads_or_is_refused_only_for_a_feature_that_is_named(string example)
    {
        var errors = Loaded.File(example[3] == '4' ? Family.V4 : Family.V6, Path.Combine(Folder, example)).Errors;

        if ((MissingFeatures.GetValueOrDefault(example) ?? MissingFeatures.GetValueOrDefault(Path.GetFileName(example))) is { } feature)
        {
            Assert.All(errors, error => Assert.Equal("unsupported", error.Rule));
            Assert.Contains(errors, error => error.ToString().Contains(feature, StringComparison.Ordinal));
        }
        else
        {
            Assert.Empty(errors);
        }
    }
}
