using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>
/// Checks what lies where in profiles/, and sorts the errors that belong to no one profile by whom they put in doubt.
/// </summary>
internal sealed class LayoutRules
{
    private static readonly string[] FixedFolders = [SiteLayout.Default, SiteLayout.Products, SiteLayout.Groups];

    private readonly List<Problem> _forEverySwitch = [];
    private readonly List<Problem> _forUnknownSwitches = [];
    private readonly ProblemList _others = [];

    public LayoutRules(ProfileTree tree)
    {
        var absent = FixedFolders.Where(name => !tree.Parts.Any(part => part.Key.Split('/')[0].Is(name))).ToList();
        foreach (var part in tree.Parts.Where(part => !part.Layer.IsSettling))
        {
            if (part.Kind == PartKind.Inventory || part.Key == "" || SiteLayout.IsContainer(part.Key))
            {
                _forEverySwitch.AddRange(part.Layer.Problems.Where(IsError));
                _forUnknownSwitches.AddRange(part.Table?.Strays.Where(IsError).Distinct() ?? []);
            }
            else if (part.Kind == PartKind.Folder)
            {
                CheckFolder(part.Layer, tree.Index.ByName(part.Key), absent);
            }
            else if (part.Kind == PartKind.LooseFile)
            {
                CheckLooseFile(part, hasInventory: tree.Inventories.Count > 0);
            }
        }
    }

    /// <summary>Errors such as an unreadable inventory, after which no switch's layers are certain.</summary>
    public IReadOnlyList<Problem> ForEverySwitch => _forEverySwitch;

    /// <summary>Errors such as a mangled serial, after which a switch may only seem to be unknown.</summary>
    public IReadOnlyList<Problem> ForUnknownSwitches => _forUnknownSwitches;

    public IEnumerable<Problem> All => _forEverySwitch.Concat(_forUnknownSwitches).Concat(_others);

    private static bool IsError(Problem problem) => problem.Severity == Severity.Error;

    private void CheckFolder(Layer folder, Profile? profile, List<string> absent)
    {
        if (absent.Find(name => Spelling.Distance(folder.Name, name) <= 1) is { } meant)
        {
            _forEverySwitch.Add(new(Severity.Error, folder.Place, "near-miss-folder",
                $"{Printable.Quote(folder.Name)} is taken for a serial, so no switch gets what is in it.",
                $"Did you mean '{meant}'?"));
        }
        else if (profile is { Serial: null, Mac: null, Match.IsKnown: false } && !folder.Name.StartsWith('_')
            && !folder.Problems.Any(IsError))
        {
            _forUnknownSwitches.Add(new(Severity.Error, folder.Place, "invalid-serial",
                $"{Printable.Quote(folder.Name)} is not a serial, and the profile has no mac or match.",
                "Name the folder after the switch's serial."));
        }
        else if (profile is null && folder.Name.Any(char.IsAsciiDigit) && SerialNumber.Parse(folder.Name) is not null)
        {
            _others.Warning(folder.Place, "not-a-profile", "Nothing in this folder makes it a profile.",
                "Add a startup.yaml, commands.txt, script.sh, ztp.json or profile.yaml.");
        }
    }

    private void CheckLooseFile(Part part, bool hasInventory)
    {
        var (name, place) = (part.Layer.Name, part.Layer.Place);
        if (!hasInventory && Spelling.Distance(name.Split('.')[0], "inventory") <= 2)
        {
            _forUnknownSwitches.Add(new(Severity.Error, place, "near-miss-file",
                $"{Printable.Quote(name)} is not read as the inventory.",
                $"Did you mean '{SiteLayout.InventoryCsv}' or '{SiteLayout.InventoryXlsx}', directly under profiles/?"));
        }
        else if (FileNames.IsSpecial(FileNames.Served(name))
            || Path.GetExtension(name).ToLowerInvariant() is ".yaml" or ".yml" or ".json" or ".csv" or ".xlsx")
        {
            _others.Warning(place, "loose-file", "This file is in no layer, so only an include can use it.",
                "Move it into default/, a group's folder or a switch's folder.");
        }
    }
}
