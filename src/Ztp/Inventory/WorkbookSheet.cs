using System.Globalization;
using System.Text;
using ExcelDataReader;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>Reads the one visible sheet of a workbook that has a serial column.</summary>
internal static class WorkbookSheet
{
    private const int MaxColumns = 1000;

    // A cell keeps 15 significant digits of a number.
    private const double LargestExactNumber = 1e15;

    // The reader asks for a legacy code page even where it will not use one.
    static WorkbookSheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The sheet; null if none has a header, or after an error.</summary>
    public static Sheet? Read(byte[] bytes, string file, ProblemList problems)
    {
        List<(string Name, Sheet Sheet)> found = [];
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                var rows = Rows(reader).Take(Sheet.MaxTitleRows + Sheet.MaxRows + 2).ToList();
                if (reader.VisibleState is null or "visible" && Sheet.FindHeader(rows) is { } header)
                {
                    found.Add((reader.Name, new(header, rows[header.Line..])));
                }
            }
            while (reader.NextResult());
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A damaged workbook surfaces as whatever its zip, XML or number parser throws.
            problems.Error(new(file), "syntax", $"This is not a workbook that can be read: {e.Message.TrimEnd('.')}.",
                "Save it again as .xlsx without a password, or as inventory.csv.");
            return null;
        }

        if (found.Count > 1)
        {
            problems.Error(new(file), "ambiguous-sheet",
                $"The sheets {string.Join(" and ", found.Select(sheet => Printable.Quote(sheet.Name)))} each have a serial column.",
                "Hide or remove all but one.");
        }

        return found is [var only] ? only.Sheet : null;
    }

    private static IEnumerable<SheetRow> Rows(IExcelDataReader reader)
    {
        for (var line = 1; reader.Read(); line++)
        {
            var cells = Enumerable.Range(0, Math.Min(reader.FieldCount, MaxColumns)).Select(column => CellOf(reader, column)).ToList();
            yield return new(line, cells[..(cells.FindLastIndex(cell => cell.Text.Length > 0) + 1)]);
        }
    }

    private static Cell CellOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => new(""),
        string text => CellText.Read(text),
        bool flag => new(flag ? "true" : "false"),
        DateTime date => new(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), Cell.MadeADate),
        TimeSpan time => new(time.ToString(), Cell.MadeADate),
        double number when Math.Abs(number) >= LargestExactNumber =>
            new(number.ToString("0.##E+0", CultureInfo.InvariantCulture), "a spreadsheet took it for a number and dropped digits"),

        // A format such as 00000 shows zeros that the stored number lacks.
        double number when reader.GetNumberFormatString(column) is ['0', ..] format && format.All(c => c is '0' or '.') =>
            new(number.ToString(format, CultureInfo.InvariantCulture)),
        var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)!),
    };
}
