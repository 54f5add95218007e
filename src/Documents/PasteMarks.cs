namespace ZtpAppliance.Documents;

/// <summary>What text picks up when it is copied from a web page or a chat, and a parser's own message would not name.</summary>
internal static class PasteMarks
{
    public const char NoBreakSpace = '\u00A0';
    public const string Fence = "```";

    /// <summary>The mark behind a syntax error, which a parser notices on its line or the next; null if there is none.</summary>
    public static Problem? Find(string[] lines, Place error)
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

    public static Problem FenceAt(Place place) =>
        new(Severity.Error, place, "syntax", $"{Fence} is the fence around code in Markdown.", "Remove the lines that start with it.");

    public static Problem NoBreakSpaceAt(Place place) =>
        new(Severity.Error, place, "syntax", "This is a no-break space, as copied from a web page.", "Type a plain space in its place.");
}
