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

    /// <summary>How many rows of titles and notes may stand above the header.</summary>
    public const int MaxTitleRows = 30;

    /// <summary>What separates the cells of a CSV file.</summary>
    public char Delimiter { get; init; }

    /// <summary>The row that has a serial column. A title can be the one word "Serial", so the first with more cells wins.</summary>
    public static SheetRow? FindHeader(IEnumerable<SheetRow> rows) => rows
        .Take(MaxTitleRows + 1)
        .Where(row => row.Cells.Any(cell => Columns.SettingOf(cell.Text) == Columns.Serial))
        .MaxBy(row => Math.Min(row.FilledCells, 2));
}
