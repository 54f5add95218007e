using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>Takes <c>mac</c> out of a profile.yaml and leaves every other character as it is.</summary>
internal static partial class MacRemoval
{
    public static void Apply(EditableText file)
    {
        var wanted = Parse(file.Text);
        wanted.Remove("mac");

        // A variable may be named mac too, so each place is tried until reading the result shows it to be the right one.
        file.Text = OwnLine().Matches(file.Text)
            .Select(line => Splice(file.Text, line, line.Groups["comment"].Success ? line.Result("${indent}${comment}${end}") : ""))
            .Concat(InBraces().Matches(file.Text).Select(item => Splice(file.Text, item, "")))
            .FirstOrDefault(text => JsonNode.DeepEquals(Parse(text), wanted))
            ?? throw new EditRefusedException(
                $"The mac in {file.Path} is written in a way that cannot be edited safely. Remove it by hand first.");
    }

    private static string Splice(string text, Match match, string replacement) =>
        string.Concat(text.AsSpan(0, match.Index), replacement, text.AsSpan(match.Index + match.Length));

    private static JsonObject Parse(string text) => YamlReader.Read(text.TrimStart('\uFEFF').ReplaceLineEndings("\n"), "", []) switch
    {
        MapNode map => map.ToJson()!.AsObject(),
        ScalarNode { Kind: ScalarKind.Null } => [],
        _ => new() { ["unreadable"] = true },
    };

    [GeneratedRegex("""(?<=\A\uFEFF?|[\r\n])(?<indent> *)["']?mac["']? *:[^#\r\n]*(?<comment>#[^\r\n]*)?(?<end>\r\n|\r|\n|\z)""")]
    private static partial Regex OwnLine();

    [GeneratedRegex("""(?<=[{,]\s*)["']?mac["']? *:[^,}\r\n]*(, *)?""")]
    private static partial Regex InBraces();
}
