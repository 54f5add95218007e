using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Images;

/// <summary>Reads a checksum as sha256sum, BSD's sha256, OpenSSL, certutil or PowerShell's Get-FileHash print it.</summary>
internal static partial class ChecksumFile
{
    public const string Suffix = ".sha256";

    public static bool IsOne(string name) => Ending().IsMatch(name);

    /// <summary>The image's own extension may be left out of the checksum's name.</summary>
    public static bool IsFor(string checksumName, string imageName) =>
        Ending().Replace(checksumName, "") is var stem
            && (stem.Is(imageName) || stem.Is(Path.GetFileNameWithoutExtension(imageName)));

    public static string? Read(ReadOnlySpan<byte> bytes, string path, string imageName, ProblemList problems)
    {
        var lines = TextFile.Decode(bytes).Split('\n').Where(line => Digest().IsMatch(line)).ToList();
        var named = lines.FindAll(line => line.Split(' ', '\t', '*', '(', ')', '/', '\\').Any(word => word.Is(imageName)));
        var digests = (named.Count > 0 ? named : lines)
            .Select(line => Digest().Match(line).Value.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant())
            .Distinct()
            .ToList();
        if (digests is [var digest])
        {
            return digest;
        }

        problems.Error(new(path), "bad-checksum-file",
            digests.Count == 0
                ? "The file holds no SHA-256 checksum."
                : $"The file holds several checksums and not one for {imageName}.",
            "Put the vendor's 64 hex digits in it.");
        return null;
    }

    [GeneratedRegex(@"\.sha256(sum)?(\.txt)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();

    [GeneratedRegex(@"(?<![0-9A-Za-z])([0-9A-Fa-f]{64}|([0-9A-Fa-f]{2} ){31}[0-9A-Fa-f]{2})(?![0-9A-Za-z])")]
    private static partial Regex Digest();
}
