using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>One source of settings and files: a folder or a row of the inventory.</summary>
/// <param name="Name">The folder's own name, or the row's serial.</param>
internal sealed record Layer(string Name, Place Place)
{
    public ProfileSettings Settings { get; init; } = ProfileSettings.None;

    public IReadOnlyList<SourceFile> Files { get; init; } = [];

    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>It is being changed. The other members then tell what it last held, which must not be served.</summary>
    public bool IsSettling { get; init; }

    /// <summary>Whether a folder has anything that makes it a switch's, or that was meant to.</summary>
    public bool DescribesSwitch { get; init; }

    public bool Serves(string name) => Files.Any(file => file.IsServed && file.Name == name);
}
