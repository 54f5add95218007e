using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>
/// Reads a CSV file (RFC 4180, forgiving stray spaces and quotes). The delimiter is the one that its <c>sep=</c> line names,
/// or that yields a header. It is not a library's reader because an edit needs to know exactly where each cell lies.
/// </summary>
internal static partial class CsvSheet
{
    /// <summary>The sheet; null if the file has no header or is too large.</summary>
    public static Sheet? Read(string text, string file, ProblemList problems)
    {
        var delimiters = SepLine().Match(text) is { Success: true } declared ? declared.Groups[1].Value : ",;\t|";
        var (delimiter, header) = delimiters
            .Select(delimiter => (delimiter, Header: Sheet.FindHeader(Rows(text, delimiter, file, []))))
            .MaxBy(candidate => candidate.Header?.FilledCells ?? 0);
        var below = Rows(text, delimiter, file, problems).Where(row => row.Line > header!.Line);
        return header is not null && Sheet.Collect(header, below, file, problems) is { } sheet
            ? sheet with { Delimiter = delimiter }
            : null;
    }

    private static IEnumerable<SheetRow> Rows(string text, char delimiter, string file, ProblemList problems)
    {
        for (var (position, line) = (0, 1); position < text.Length;)
        {
            var start = position;
            List<Cell> cells = [];
            do
            {
                // A spreadsheet may write thousands of empty cells after a row. One filled cell there is enough to refuse it.
                var cell = ReadCell(text, ref position, delimiter, new(file, line, cells.Count + 1), problems);
                if (cells.Count < Sheet.MaxColumns || (cells.Count == Sheet.MaxColumns && cell.Text.Length > 0))
                {
                    cells.Add(cell);
                }
            }
            while (position < text.Length && text[position++] == delimiter);

            position += text.AsSpan(position - 1) is ['\r', '\n', ..] ? 1 : 0;
            yield return new(line, cells);
            line += Math.Max(text.AsSpan(start..position).Count('\n'), 1);
        }
    }

    private static Cell ReadCell(string text, ref int position, char delimiter, Place place, ProblemList problems)
    {
        var start = position;
        var quoted = text.AsSpan(start).TrimStart(' ') is ['"', ..] ? Quoted().Match(text, start) : null;
        var afterQuotes = start + (quoted?.Length ?? 0);
        position = text.AsSpan(afterQuotes).IndexOfAny(delimiter, '\r', '\n') is >= 0 and var found ? afterQuotes + found : text.Length;
        var isWhole = quoted is { Success: true } && text.AsSpan(afterQuotes..position).IsWhiteSpace();

        // Text after the closing quote is harmless, unless the quotes have swallowed the rows in between.
        if (quoted is not null && !isWhole && (!quoted.Success || quoted.ValueSpan.Contains('\n')))
        {
            problems.Error(
                place,
                "syntax",
                "A quote opens this cell and is not closed at its end.",
                "Close it, and write a quote inside a cell twice.");
        }

        var value = isWhole ? quoted!.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal) : text[start..position];
        return CellText.Read(value) with { Range = start..position };
    }

    [GeneratedRegex("""\G *"((?>[^"]+|"")*)"(?!")""")]
    private static partial Regex Quoted();

    [GeneratedRegex("""\A\uFEFF?"?sep=([^\r\n"])"?[,;\t ]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex SepLine();
}
