using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Inventory;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Scanning;
using ZtpAppliance.Ztp.Sites;
using SettingsReader = ZtpAppliance.Appliance.Configuration.SettingsReader;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>The files of a site.</summary>
internal static class SiteTargets
{
    private const string Serial = "MT1";

    private static readonly string[] ProfileFiles =
    [
        "profile.yaml", "startup.yaml", "commands.txt", "ztp.json",
        "startup.yaml.liquid", "commands.txt.liquid", "ztp.json.liquid", "script.sh.liquid",
    ];

    public static IEnumerable<byte[]> ProfileSeeds() =>
        ProfileFiles.Select((name, index) => (byte[])[(byte)index, .. Fixture.Bytes($"Seeds/profiles/{name}")]);

    /// <summary>The first byte chooses one of a switch's files, and the rest is its content.</summary>
    public static bool Profiles(byte[] input)
    {
        var chosen = ProfileFiles[input.FirstOrDefault() % ProfileFiles.Length];
        string[] names = chosen == ProfileFiles[0] ? [chosen, "startup.yaml.liquid", "commands.txt.liquid"] : [ProfileFiles[0], chosen];
        LoadedFile[] files =
        [
            .. names.Select(name =>
                new LoadedFile($"profiles/{Serial}/{name}", name == chosen ? [.. input.Skip(1)] : Fixture.Bytes($"Seeds/profiles/{name}"))),
        ];
        var options = new SiteOptions();
        var site = new Site("", options, new([Part.Read(Serial, isFolder: true, files, [])], options.Network), new([], []));
        _ = SiteCheck.Run(site);
        var delivery = Planner.Plan(site, SiteCheck.Preview(site, site.Find(Serial)) with { Serial = Serial }).Delivery;
        return delivery?.Fingerprint is not null;
    }

    public static bool Inventory(byte[] input) => InventoryReader.Read(new("profiles/inventory.csv", input), []).Rows.Count > 0;

    public static bool Settings(byte[] input)
    {
        ProblemList problems = [];
        SettingsReader.Read(
            MapReader.Of(YamlReader.Read(TextFile.Decode(input), "ztp.yaml", problems), "ztp.yaml", problems), Fixture.Source);
        return !problems.HasErrors;
    }
}
