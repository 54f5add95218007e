using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>Reads the one visible sheet of a workbook that has a serial column.</summary>
internal static class WorkbookSheet
{
    /// <summary>An .xlsx file is a zip archive, which may unpack to a thousand times its size.</summary>
    public const int MaxUnpackedBytes = 128 * 1024 * 1024;

    // A cell keeps 15 significant digits of a number.
    private const double LargestExactNumber = 1e15;

    // The reader asks for a legacy code page even where it will not use one.
    static WorkbookSheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The sheet; null if none has a header, or after an error.</summary>
    public static Sheet? Read(byte[] bytes, string file, ProblemList problems)
    {
        List<(string Name, Sheet? Sheet)> found = [];
        try
        {
            if (UnpackedBytes(bytes) > MaxUnpackedBytes)
            {
                problems.Error(new(file), "file-too-large", $"The workbook unpacks to more than {MaxUnpackedBytes >> 20} MiB.",
                    "Save the sheet with the switches by itself, or as inventory.csv.");
                return null;
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                var top = Rows(reader, 1).Take(Sheet.MaxTitleRows + 1).ToList();
                if (reader.VisibleState is null or "visible" && Sheet.FindHeader(top) is { } header)
                {
                    found.Add((reader.Name, Sheet.Collect(header, top[header.Line..].Concat(Rows(reader, top.Count + 1)), file, problems)));
                }
            }
            while (found.Count < 2 && reader.NextResult());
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

    // The archive's reader stops at the length that an entry declares, so a false one gains nothing.
    private static double UnpackedBytes(byte[] bytes)
    {
        using var zip = bytes is [(byte)'P', ..] ? new ZipArchive(new MemoryStream(bytes)) : null;
        return zip?.Entries.Sum(entry => Math.Abs((double)entry.Length)) ?? bytes.Length;
    }

    private static IEnumerable<SheetRow> Rows(IExcelDataReader reader, int line)
    {
        for (; reader.Read(); line++)
        {
            // Empty cells count, as they cost as much to read. Past the last column they may be mere colour, and do not.
            var columns = Enumerable.Range(0, reader.FieldCount).Where(column => column < Sheet.MaxColumns || !reader.IsDBNull(column));
            yield return new(line, [.. columns.Select(column => CellOf(reader, column))]);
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
