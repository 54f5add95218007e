using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>Undoes what spreadsheets add to a value, and recognises what they destroy.</summary>
internal static partial class CellText
{
    /// <summary>
    /// The value without stray or invisible spaces, and without the <c>="…"</c> that keeps Excel from converting it.
    /// </summary>
    public static Cell Read(string raw)
    {
        var text = raw.AsSpan().ContainsAnyExceptInRange(' ', '~') ? Invisible().Replace(raw, "").Replace('\u00A0', ' ') : raw;
        text = text.Trim();
        if (text is ['=', '"', .. var inner, '"'] && !inner.Contains('"'))
        {
            text = inner.Trim();
        }

        return new(text, text switch
        {
            _ when Scientific().IsMatch(text) => "a spreadsheet took it for a number and dropped digits",
            _ when FormulaError().IsMatch(text) => "a formula failed, or the column was too narrow",
            _ when text.Contains('\uFFFD') => "a character was lost when the file was saved",
            _ => null,
        });
    }

    [GeneratedRegex(@"[\u200B\u200E\u200F\u202A-\u202E\u2060\uFEFF\u00AD]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"\A[0-9]([.,][0-9]+)?[Ee]\+[0-9]+\z")]
    private static partial Regex Scientific();

    [GeneratedRegex(@"\A(#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|#{3,})|Err:[0-9]{3})\z")]
    private static partial Regex FormulaError();
}
