using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>The names that mean something in a profile folder, and the rules by which names match.</summary>
public static partial class FileNames
{
    public const string Startup = "startup.yaml";
    public const string Commands = "commands.txt";
    public const string Script = "script.sh";
    public const string Document = "ztp.json";
    public const string Settings = "profile.yaml";
    public const string TemplateSuffix = ".liquid";

    private static readonly string[] Special = [Startup, Commands, Script, Document, Settings];

    /// <summary>Ignores case, and takes <c>.yml</c> for <c>.yaml</c>.</summary>
    public static IEqualityComparer<string> Comparer { get; } = EqualityComparer<string>.Create(
        (a, b) => StringComparer.OrdinalIgnoreCase.Equals(WithYaml(a!), WithYaml(b!)),
        name => StringComparer.OrdinalIgnoreCase.GetHashCode(WithYaml(name)));

    internal static bool IsSpecial(string servedName) => Special.Contains(servedName);

    internal static bool IsTemplate(string name) => name.EndsWith(TemplateSuffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name under which a file is served: without <c>.liquid</c>, and in our spelling if it is special.</summary>
    internal static string Served(string name)
    {
        name = IsTemplate(name) ? name[..^TemplateSuffix.Length] : name;
        return Array.Find(Special, special => Comparer.Equals(special, name)) ?? name;
    }

    /// <summary>Dotfiles, and what editors, downloads and desktops leave behind.</summary>
    internal static bool IsIgnored(string name) => Leftover().IsMatch(name);

    /// <summary>The names under which rsync, WinSCP and browsers keep a file until it is whole.</summary>
    internal static bool IsPartialCopy(string name) => PartialCopy().IsMatch(name);

    /// <summary>The special name that this one was probably meant to be.</summary>
    internal static string? NearMiss(string servedName) =>
        IsSpecial(servedName) ? null : Array.Find(Special, special => IsNear(WithYaml(servedName).ToLowerInvariant(), special));

    private static bool IsNear(string name, string special)
    {
        var (stem, extension) = Split(name);
        var (rightStem, rightExtension) = Split(special);
        if (special == Document)
        {
            // One changed letter gives honest names such as ntp.json, so only swapped letters count.
            return stem.Order().SequenceEqual(rightStem.Order()) && (extension is "" or "yaml" || extension.StartsWith('j'));
        }

        var slips = rightStem.Length > 6 ? 2 : 1;
        return stem == rightStem
            || Spelling.Distance(name, special) <= 1
            || (extension == rightExtension
                && (stem.StartsWith(rightStem, StringComparison.Ordinal) || Spelling.Distance(stem, rightStem) <= slips));
    }

    private static (string Stem, string Extension) Split(string name) =>
        name.Split('.', 2, StringSplitOptions.TrimEntries) is [var stem, var extension] ? (stem, extension) : (name.Trim(), "");

    private static string WithYaml(string name) =>
        name.EndsWith(".yml", StringComparison.OrdinalIgnoreCase) ? name[..^3] + "yaml" : name;

    // Vim makes and removes a file named 4913 to see whether it may write in a folder.
    [GeneratedRegex(
        @"\A(\.|~\$|#.*#\z|(4913|thumbs\.db|desktop\.ini|lost\+found|__macosx)\z)"
        + @"|(~|\.(sw[a-p]|bak|orig|rej|save|tmp|part|partial|filepart|crdownload)|:zone\.identifier|___jb_(tmp|old)___)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Leftover();

    [GeneratedRegex(@"\A\..+\.[A-Za-z0-9]{6}\z|\.(part|partial|filepart|crdownload)\z")]
    private static partial Regex PartialCopy();
}
