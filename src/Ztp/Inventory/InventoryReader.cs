using System.Security.Cryptography;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>Turns each row of the inventory into the settings that a profile.yaml would hold.</summary>
internal static class InventoryReader
{
    private static readonly char[] ListSeparators = [' ', ',', ';', '\n'];

    /// <param name="problems">Gets what makes the whole file unreadable, so that nobody can tell whom it names.</param>
    public static InventoryTable Read(LoadedFile file, ProblemList problems)
    {
        if (ReadSheet(file, problems) is not { } sheet)
        {
            return InventoryTable.Empty;
        }

        var headerProblems = new ProblemList();
        var columns = Columns.Read(sheet.Header, file.Path, headerProblems);
        var strays = new ProblemList();
        strays.AddRange(headerProblems);
        strays.AddRange(IsWorkbook(file) ? [] : TextFile.Doubts(file.Bytes, file.Path));
        List<Layer> rows = [];
        foreach (var row in sheet.Rows.Where(row => IsData(row, sheet.Header)))
        {
            var found = new ProblemList();
            found.AddRange(headerProblems.Where(problem => problem.Severity == Severity.Error));
            if (ReadRow(row, sheet.Header, columns, new(file.Path, row.Line), found) is { } layer)
            {
                rows.Add(layer);
            }
            else
            {
                strays.AddRange(found);
            }
        }

        return new(columns, rows, strays) { Sha256 = Convert.ToHexStringLower(SHA256.HashData(file.Bytes)) };
    }

    public static Sheet? ReadSheet(LoadedFile file, ProblemList problems)
    {
        var text = IsWorkbook(file) ? null : TextFile.Decode(file.Bytes);
        var sheet = text is null ? WorkbookSheet.Read(file.Bytes, file.Path, problems) : CsvSheet.Read(text, file.Path, problems);
        if (sheet is null && !problems.HasErrors)
        {
            problems.Error(new(file.Path, 1), "no-serial-column",
                text?.Trim() == "" ? "The inventory is empty." : "No row of the inventory has a column named serial.",
                "Start it with a header such as: serial,hostname,address");
        }

        return problems.HasErrors ? null : sheet;
    }

    // The content decides, since a workbook is easily saved under a .csv name and the other way round.
    private static bool IsWorkbook(LoadedFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>False for blank rows, comments, totals, and the header again where two exports were joined.</summary>
    private static bool IsData(SheetRow row, SheetRow header) =>
        row.FilledCells > 0 && row.Cells[0] is not { Text: ['#', ..], Damage: null }
        && row.Cells[0].Text.ToUpperInvariant() is not ("TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM")
        && !row.Cells.Select(cell => cell.Text).SequenceEqual(header.Cells.Select(cell => cell.Text));

    private static Layer? ReadRow(SheetRow row, SheetRow header, List<Column> columns, Place place, ProblemList problems)
    {
        if (row.Cells.Index().Skip(columns[^1].Index + 1).FirstOrDefault(pair => pair.Item.Text.Length > 0) is { Index: > 0 } extra)
        {
            problems.Error(place with { Column = extra.Index + 1 }, "extra-cell",
                $"{Printable.Quote(extra.Item.Text)} lies beyond the last column of the header on line {header.Line}.",
                "Give its column a name, or put quotes around a value that holds the delimiter.");
        }

        Dictionary<string, ScalarNode> cells = [];
        List<MapEntry> vars = [];
        foreach (var column in columns)
        {
            if (ReadCell(row, column, place with { Column = column.Index + 1 }, problems) is { } value)
            {
                _ = column.Setting is not null && cells.TryAdd(column.Setting, value);
                if (column.Variable is not null)
                {
                    vars.Add(new(column.Variable, value.Place, value));
                }
            }
        }

        var settings = SettingsReader.Read(
            new MapReader(new(place, [.. Entries(cells, place), new("vars", place, new MapNode(place, vars))]), problems));
        return NameOf(cells.GetValueOrDefault(Columns.Serial), settings, place, problems) is { } name
            ? new(name, place) { Settings = settings, Problems = [.. problems] }
            : null;
    }

    private static ScalarNode? ReadCell(SheetRow row, Column column, Place place, ProblemList problems)
    {
        var cell = column.Index < row.Cells.Count ? row.Cells[column.Index] : new("");
        if (cell.Damage is not null && (cell.Damage != Cell.MadeADate || column.Setting is not null))
        {
            problems.Error(place, "mangled-cell", $"{column.Title} in row {row.Line} is {Printable.Quote(cell.Text)}: {cell.Damage}.",
                "Format the column as text and enter the value again.");
            return null;
        }

        return cell.Text.Length == 0 ? null : new(place, cell.Text, cell.Text switch
        {
            _ when cell.Text.Is("true") || cell.Text.Is("false") => ScalarKind.Boolean,
            _ => cell.Text.All(char.IsAsciiDigit) ? ScalarKind.Number : ScalarKind.String,
        });
    }

    private static IEnumerable<MapEntry> Entries(Dictionary<string, ScalarNode> cells, Place row)
    {
        foreach (var (setting, value) in cells.Where(cell => cell.Key is "hostname" or "mac" or "group" or "image" or "product"))
        {
            yield return new(setting, value.Place, value);
        }

        foreach (var list in cells.Where(cell => cell.Key is "address" or "address6" or "ping").GroupBy(cell => cell.Key.TrimEnd('6')))
        {
            Node[] items = [.. list.SelectMany(cell => cell.Value.Text
                .Split(ListSeparators, StringSplitOptions.RemoveEmptyEntries)
                .Select(item => new ScalarNode(cell.Value.Place, item)))];
            var place = list.First().Value.Place;
            yield return new(list.Key, place, items is [var only] ? only : new ListNode(place, items));
        }

        MapEntry[] port =
            [.. cells.Where(cell => cell.Key is "remote-id" or "circuit-id").Select(cell => new MapEntry(cell.Key, row, cell.Value))];
        if (port.Length > 0)
        {
            yield return new("match", row, new MapNode(port[0].Value.Place, port));
        }
    }

    /// <summary>The serial; for a row without one, a name that no serial can have.</summary>
    private static string? NameOf(ScalarNode? serial, ProfileSettings settings, Place place, ProblemList problems)
    {
        if (serial is not null)
        {
            // An apostrophe in front is how one tells a spreadsheet to keep digits as text.
            var name = SerialNumber.Parse(serial.Text.TrimStart('\''));
            if (name is null)
            {
                problems.Error(serial.Place, "invalid-serial", $"{serial.Describe()} in row {place.Line} is not a serial.",
                    "Write it as on the switch's label, in letters, digits and hyphens. Start a note with #.");
            }

            return name;
        }

        if (settings is { Mac: null, Match: null } && !problems.HasErrors)
        {
            problems.Warning(place, "row-without-serial", "This row names no switch, and is not used.",
                "Fill in its serial, or a mac or relay port to know it by.");
        }

        return settings.Mac?.Value.ToString() ?? (settings.Match is { } match ? $"port {match.Value}" : null);
    }
}
