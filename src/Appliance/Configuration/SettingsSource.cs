using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>Where settings come from: a site's ztp.yaml, which may be absent, and the command line.</summary>
internal sealed record SettingsSource(SiteFolder Site, InterfaceShortcut? Shortcut = null)
{
    /// <summary>Null if there are errors, all of which are then in <paramref name="problems"/>.</summary>
    public Settings? Load(ProblemList problems) => Read(problems) is var settings && !problems.HasErrors ? settings : null;

    /// <summary>For a command that can do nothing with bad settings.</summary>
    public Settings LoadOrFail()
    {
        ProblemList problems = [];
        return Load(problems) ?? throw Commands.CommandException.For(problems);
    }

    /// <summary>As much as can be read, with the default in place of each wrong value, so that a check can go on.</summary>
    public Settings Read(ProblemList problems)
    {
        var path = Site.SettingsFile;
        var name = Path.GetFileName(path);

        // A link that leads nowhere, or a folder that we may not enter, is an error and not an absent file.
        var text = (int)new FileInfo(path).Attributes == -1 ? "" : TextFile.Read(path, name, problems);
        var root = MapReader.Of(text is null ? null : YamlReader.Read(text, name, problems), name, problems);
        return SettingsReader.Read(root, this);
    }
}
