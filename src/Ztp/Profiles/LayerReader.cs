using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>Makes a layer of the files in one folder.</summary>
internal static class LayerReader
{
    /// <param name="path">The folder, from the site folder.</param>
    /// <param name="problems">What went wrong in reading the files; more is added.</param>
    public static Layer Read(string path, LayerScope scope, IEnumerable<LoadedFile> loaded, ProblemList problems)
    {
        var hasUnreadFiles = problems.HasErrors;
        SourceFile[] files = [.. loaded.Select(file => new SourceFile(file.Path, file.Bytes, file.Path.LastIndexOf('/') > path.Length))];
        problems.AddRange(files.SelectMany(file => file.Doubts));
        var own = new Dictionary<string, SourceFile>(FileNames.Comparer);
        foreach (var file in files.Where(file => file.Path.LastIndexOf('/') == path.Length))
        {
            if (!own.TryAdd(file.Name, file))
            {
                problems.Error(file.Place, "duplicate-file", $"This and {Path.GetFileName(own[file.Name].Path)} are both {file.Name}.",
                    "Remove one of them.");
            }
            else if (FileNames.Comparer.Equals(file.Name, Delivery.ReportName))
            {
                problems.Error(
                    file.Place, "reserved-file", "The appliance serves its own report script under this name.", "Rename the file.");
            }
        }

        return new(Path.GetFileName(path), new(path))
        {
            Files = files,
            Settings = own.TryGetValue(FileNames.Settings, out var settings)
                ? ReadSettings(settings, scope, problems)
                : ProfileSettings.None,
            DescribesSwitch = hasUnreadFiles || own.Keys.Any(name => FileNames.IsSpecial(name) || FileNames.NearMiss(name) is not null),
            Problems = [.. problems],
        };
    }

    private static ProfileSettings ReadSettings(SourceFile file, LayerScope scope, ProblemList problems)
    {
        if (!file.IsTemplate)
        {
            return SettingsReader.Read(YamlReader.Read(file.Text, file.Path, problems), scope, problems);
        }

        problems.Error(file.Place, "settings-template", "The settings cannot be a template, since templates are filled from them.",
            $"Rename the file to {FileNames.Settings} and write the values out.");
        return ProfileSettings.None;
    }
}
