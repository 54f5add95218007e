using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads a Kea file and its includes, and remembers which files those were.</summary>
internal sealed class KeaFile(string folder, ProblemList problems)
{
    public List<string> Paths { get; } = [];

    public Node? Read(ScalarNode path)
    {
        if (FullPath(path.Text, folder) is not { } full)
        {
            problems.Error(path.Place, "wrong-value", $"{path.Describe()} is not a path.", "Name a Kea file.");
            return null;
        }

        return Open(full) is var (name, text) ? JsonReader.Read(text, name, problems, Include) : null;
    }

    /// <summary>Null for text that cannot be a path.</summary>
    public static string? FullPath(string path, string from) =>
        path.Length == 0 || path.Contains('\0', StringComparison.Ordinal) ? null : Path.GetFullPath(path, Path.GetFullPath(from));

    // Kea starts from its working folder, which a file cannot tell us: the including file's folder and the site stand in.
    private (string File, string Text)? Include(string name, Place from) =>
        FullPath(name, Path.GetDirectoryName(FullPath(from.File, folder))!) is { } beside
            ? Open(!File.Exists(beside) && FullPath(name, folder) is { } inSite && File.Exists(inSite) ? inSite : beside)
            : null;

    private (string File, string Text)? Open(string path)
    {
        if (!Paths.Contains(path))
        {
            Paths.Add(path);
        }

        var relative = Path.GetRelativePath(folder, path);
        var name = relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
        return TextFile.Read(path, name, problems) is { } text ? (name, text) : null;
    }
}
