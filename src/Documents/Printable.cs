using System.Globalization;
using System.Text;

namespace ZtpAppliance.Documents;

/// <summary>Keeps text from users or the wire from forging log lines or steering a terminal.</summary>
public static class Printable
{
    private const int LongestQuote = 80;

    /// <summary>The text on one line, with control and invisible characters written as <c>\u001b</c>.</summary>
    public static string Line(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var line = new StringBuilder(text.Length + 8);
        foreach (var c in text)
        {
            _ = IsInvisible(c) ? line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : line.Append(c);
        }

        return line.ToString();
    }

    /// <summary>A value as messages show it: in quotes, on one line, and cut short when long.</summary>
    public static string Quote(string text) =>
        $"'{Line(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    private static bool IsInvisible(char c) => char.GetUnicodeCategory(c)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator
        or UnicodeCategory.ParagraphSeparator;
}
