using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Images;

/// <summary>
/// Finds the version in <c>nvos-amd64-25.02.2579.bin</c> or <c>nvos-25.02.2579</c>. Versions are only ever compared for
/// equality: InfiniBand and NVLink builds interleave, so their order means nothing.
/// </summary>
public static partial class NvosVersion
{
    public static string? In(string? name) =>
        name is not null && AtEnd().Match(name) is { Success: true } match ? match.Groups[1].Value : null;

    /// <summary>Whether both names hold a version, and the same one.</summary>
    public static bool Same(string? a, string? b) =>
        In(a) is { } version && version.Equals(In(b), StringComparison.OrdinalIgnoreCase);

    // A suffix such as -010 or -rc1 is part of the version.
    [GeneratedRegex(@"(?<![0-9.])([0-9]+\.[0-9]+\.[0-9]+(?:-[A-Za-z0-9]+)*)(?:\.(?i:bin|img))?\z")]
    private static partial Regex AtEnd();
}
