namespace ZtpAppliance.Documents;

/// <summary>What text picks up when it is copied from a web page or a chat, and a parser's own message would not name.</summary>
public static class PasteMarks
{
    internal const char NoBreakSpace = '\u00A0';
    internal const string Fence = "```";

    /// <summary>
    /// Where a no-break space follows what was meant as a key or a list's dash, and so makes one plain YAML scalar of it all.
    /// </summary>
    public static int? GluedAt(ReadOnlySpan<char> scalar) =>
        scalar.IndexOfAny(NoBreakSpace, ' ') is > 0 and var at && scalar[at] == NoBreakSpace
            && scalar[..at] is "-" or [.., ':'] ? at : null;

    /// <summary>The mark behind a syntax error, which a parser notices on its line or the next; null if there is none.</summary>
    internal static Problem? Find(string[] lines, Place error)
    {
        for (var line = Math.Max(error.Line - 1, 1); line <= Math.Min(error.Line, lines.Length); line++)
        {
            var text = lines[line - 1];
            if (text.StartsWith(Fence, StringComparison.Ordinal))
            {
                return FenceAt(new(error.File, line, 1));
            }

            if (text.IndexOf(NoBreakSpace) is >= 0 and var at && text[..at].Trim() is "" or "-" or [.., ':'])
            {
                return NoBreakSpaceAt(new(error.File, line, at + 1));
            }
        }

        return null;
    }

    internal static Problem FenceAt(Place place) =>
        new(Severity.Error, place, "syntax", $"{Fence} is the fence around code in Markdown.", "Remove the lines that start with it.");

    internal static Problem NoBreakSpaceAt(Place place) =>
        new(Severity.Error, place, "syntax", "This is a no-break space, as copied from a web page.", "Type a plain space in its place.");
}
