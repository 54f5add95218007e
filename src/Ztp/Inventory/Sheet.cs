using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>A cell as text.</summary>
/// <param name="Damage">What the spreadsheet did to the value, as the end of a sentence, where the file itself tells.</param>
internal readonly record struct Cell(string Text, string? Damage = null)
{
    /// <summary>The one kind of damage that is none in a variable, which may well be meant as a date.</summary>
    public const string MadeADate = "a spreadsheet took it for a date or a time";

    /// <summary>Where it lies in the text of a CSV file, with its quotes and spaces.</summary>
    public Range Range { get; init; }
}

/// <param name="Line">The line on which the row starts, or its number in a workbook.</param>
internal sealed record SheetRow(int Line, IReadOnlyList<Cell> Cells)
{
    public int FilledCells => Cells.Count(cell => cell.Text.Length > 0);
}

/// <summary>The header of a table and the rows below it, from either kind of file.</summary>
internal sealed record Sheet(SheetRow Header, IReadOnlyList<SheetRow> Rows)
{
    public const int MaxRows = 200_000;
    public const int MaxColumns = 1000;

    /// <summary>Rows times columns, filled or not.</summary>
    public const int MaxCells = 4_000_000;

    /// <summary>How many rows of titles and notes may stand above the header.</summary>
    public const int MaxTitleRows = 30;

    /// <summary>What separates the cells of a CSV file.</summary>
    public char Delimiter { get; init; }

    /// <summary>The table below a header; null if it is too large, in which case no more of it has been read than shows that.</summary>
    public static Sheet? Collect(SheetRow header, IEnumerable<SheetRow> below, string file, ProblemList problems)
    {
        List<SheetRow> rows = [];
        var cells = 0;
        foreach (var row in below.Prepend(header))
        {
            cells += Math.Max(row.Cells.Count, header.Cells.Count);
            if (rows.Count > MaxRows || row.Cells.Count > MaxColumns || cells > MaxCells)
            {
                problems.Error(new(file, row.Line), "file-too-large",
                    $"The inventory has more than {MaxRows} rows, {MaxColumns} columns or {MaxCells} cells.",
                    "Delete the rows and columns that are not needed, stray ones far outside the table included.");
                return null;
            }

            rows.Add(row);
        }

        return new(header, rows[1..]);
    }

    /// <summary>The row that has a serial column. A title can be the one word "Serial", so the first with more cells wins.</summary>
    public static SheetRow? FindHeader(IEnumerable<SheetRow> rows) => rows
        .Take(MaxTitleRows + 1)
        .Where(row => row.Cells.Any(cell => Columns.SettingOf(cell.Text) == Columns.Serial))
        .MaxBy(row => Math.Min(row.FilledCells, 2));
}
