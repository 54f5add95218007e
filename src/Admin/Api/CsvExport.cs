using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Api;

/// <summary>Writes a list as CSV in which no cell can be taken for a formula.</summary>
internal static class CsvExport
{
    public static IResult Of<T>(string fileName, IEnumerable<T> rows, params (string Name, Func<T, object?> Cell)[] columns)
    {
        return Results.Stream(Write, "text/csv; charset=utf-8", fileName);

        async Task Write(Stream body)
        {
            // The byte-order mark makes Excel read UTF-8.
            await using var csv = new StreamWriter(body, Encoding.UTF8);
            await csv.WriteAsync(Line(columns.Select(column => column.Name)));
            foreach (var row in rows)
            {
                await csv.WriteAsync(Line(columns.Select(column => Inert(column.Cell(row)))));
            }
        }
    }

    // Every cell is quoted (RFC 4180 section 2), or a spreadsheet that splits at semicolons could find a formula inside one.
    private static string Line(IEnumerable<string> cells) =>
        string.Join(',', cells.Select(cell => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"")) + "\r\n";

    private static string Inert(object? value)
    {
        var text = Printable.Line(value switch
        {
            DateTimeOffset time => time.UtcDateTime.ToString("u", CultureInfo.InvariantCulture),
            IEnumerable<string> words => string.Join(' ', words),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        });
        return text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] ? $"'{text}" : text;
    }
}
