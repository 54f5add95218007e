using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Inventory;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>The files of a site.</summary>
internal static class SiteTargets
{
    public static bool Inventory(byte[] input) => InventoryReader.Read(new("profiles/inventory.csv", input), []).Rows.Count > 0;

    public static bool Settings(byte[] input)
    {
        ProblemList problems = [];
        SettingsReader.Read(
            MapReader.Of(YamlReader.Read(TextFile.Decode(input), "ztp.yaml", problems), "ztp.yaml", problems), Fixture.Source);
        return !problems.HasErrors;
    }
}
