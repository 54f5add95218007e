using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Templates;

/// <param name="why">Completes "The value ...".</param>
internal delegate void RefuseValue(PrintedValue value, string why, string fix);

/// <summary>Fills the gaps in a template's output so that no value changes the structure around it.</summary>
internal static partial class ValueGuard
{
    /// <summary>The finished text; null if the template itself holds the character that marks a gap.</summary>
    public static string? Fill(string fileName, string text, IReadOnlyList<PrintedValue> values, RefuseValue refuse)
    {
        if (values.Count == 0)
        {
            return text;
        }

        if (text.Count(RenderedText.Gap) != values.Count)
        {
            return null;
        }

        return Path.GetExtension(fileName).ToLowerInvariant() switch
        {
            ".yaml" or ".yml" => YamlGuard.Fill(text, values, refuse),
            ".json" => FillJson(text, values, refuse),
            _ when fileName == FileNames.Commands => ShellGuard.Fill(text, values, refuse, isCommandList: true),
            var extension when extension == ".sh" || text.StartsWith("#!", StringComparison.Ordinal) =>
                ShellGuard.Fill(text, values, refuse, isCommandList: false),

            // An operator's document may fetch a command list under any name.
            _ when NvCommand().IsMatch(text) => ShellGuard.Fill(text, values, refuse, isCommandList: true),
            _ => FillGaps(text, values, (value, _) => OnOneLine(value, refuse)),
        };
    }

    /// <summary>Replaces each gap with what <paramref name="fill"/> gives for its value and offset.</summary>
    public static string FillGaps(string text, IReadOnlyList<PrintedValue> values, Func<PrintedValue, int, string> fill)
    {
        var result = new StringBuilder(text.Length * 2);
        var done = 0;
        foreach (var value in values)
        {
            var gap = text.IndexOf(RenderedText.Gap, done);
            result.Append(text, done, gap - done).Append(fill(value, gap));
            done = gap + 1;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }

    public static bool HasControl(string text) => text.Any(c => (char.IsControl(c) && c != '\t') || c is '\u2028' or '\u2029');

    public static string OnOneLine(PrintedValue value, RefuseValue refuse)
    {
        if (HasControl(value.Text))
        {
            refuse(value, "holds a line break or control character and would start a new line",
                "Remove it, or add the raw filter if the value is meant to be several lines of this file.");
        }

        return value.Text;
    }

    /// <summary>The inside of a JSON string.</summary>
    public static string JsonEscaped(string text) =>
        JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;

    private static string FillJson(string text, IReadOnlyList<PrintedValue> values, RefuseValue refuse)
    {
        var token = JsonStringOrComment().Match(text);
        return FillGaps(text, values, (value, offset) =>
        {
            while (token.Success && token.Index + token.Length <= offset)
            {
                token = token.NextMatch();
            }

            var isInside = token.Success && token.Index < offset;
            if (isInside && text[offset - 1] == '\\' && text.AsSpan(0, offset).TrimEnd('\\').Length % 2 != offset % 2)
            {
                refuse(value, "follows a backslash", "Write the backslash twice.");
            }

            return !isInside && (value.Form == ValueForm.Json || JsonNegative().IsMatch(value.Text)) ? value.Text
                : !isInside ? $"\"{JsonEscaped(value.Text)}\""
                : token.ValueSpan[0] == '"' ? JsonEscaped(value.Text)
                : ""; // Comments are not served.
        });
    }

    [GeneratedRegex(@"^\s*nv ", RegexOptions.Multiline)]
    private static partial Regex NvCommand();

    [GeneratedRegex(@"\A-[0-9]+\z")]
    private static partial Regex JsonNegative();

    [GeneratedRegex(""" "(\\.|[^"\\\n])*"? | (//|\#).* | /\*(?s:.*?)\*/ """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex JsonStringOrComment();
}
