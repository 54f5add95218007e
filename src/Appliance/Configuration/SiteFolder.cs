namespace ZtpAppliance.Appliance.Configuration;

/// <summary>Where a site's parts are.</summary>
/// <param name="Root">A full path.</param>
internal sealed record SiteFolder(string Root)
{
    public const string Default = "/srv/ztp";

    /// <summary>ztp.yaml, or ztp.yml if only that exists.</summary>
    public string SettingsFile =>
        !File.Exists(Path.Combine(Root, "ztp.yaml")) && File.Exists(Path.Combine(Root, "ztp.yml"))
            ? Resolve("ztp.yml")
            : Resolve("ztp.yaml");

    public string State => Resolve("state");

    /// <summary>Where the audit log is unless the settings say otherwise.</summary>
    public string Audit => Resolve("state/audit");

    public static SiteFolder Locate(string? named)
    {
        string?[] choices = [named, Environment.GetEnvironmentVariable("ZTP_SITE"), Directory.Exists("profiles") ? "." : Default];
        return new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(choices.First(choice => !string.IsNullOrEmpty(choice))!)));
    }

    /// <summary>The full form of a path in the settings, which starts at the site if it is relative.</summary>
    public string Resolve(string path) => Path.GetFullPath(path, Root);

    /// <summary>Makes the folders that are missing. Nobody outside the owner's group may enter state/.</summary>
    public void CreateFolders()
    {
        try
        {
            Directory.CreateDirectory(Resolve("profiles"));
            Directory.CreateDirectory(Resolve("images"));
            Directory.CreateDirectory(
                State,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                | UnixFileMode.GroupRead | UnixFileMode.GroupExecute);
        }
        catch (Exception e) when (e is UnauthorizedAccessException or IOException)
        {
            throw CannotWrite(e);
        }
    }

    public IOException CannotWrite(Exception cause) => new(
        $"The site {Root} cannot be written ({cause.Message.TrimEnd('.')}); "
        + $"{(cause is UnauthorizedAccessException ? "run with sudo" : "see to its disk")}, or name another folder with --site.",
        cause);
}
