using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>
/// Text that is not Unicode is read as Windows-1252. This says so where the result looks unlike any Western language.
/// </summary>
internal static partial class EncodingRules
{
    private const int Windows1252 = 1252;

    public static void Check(ReadOnlySpan<byte> saved, string path, ProblemList problems)
    {
        if (TextFile.EncodingOf(saved).CodePage == Windows1252
            && TextFile.Decode(saved) is var text
            && !text.Contains('\0')
            && Garbled().Match(text) is { Success: true } garbled)
        {
            problems.Warning(new LineIndex(path, text).PlaceOf(garbled.Index) with { Column = 0 }, "guessed-encoding",
                $"The file is not UTF-8, and read as Windows-1252 it says {Printable.Quote(garbled.Value)}.", "Save it as UTF-8.");
        }
    }

    // Four high bytes in a row, as in Cyrillic and East Asian code pages, or a letter of UTF-8 in a file of mixed encodings.
    [GeneratedRegex(@"[^\0-\x7F]{4,}|[\u00C2\u00C3][^\0-\x7F\u00C0-\u00FF]")]
    private static partial Regex Garbled();
}
