using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Inventory;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>Puts another serial into an inventory row and clears its MAC. No other character changes.</summary>
internal static class RowReplacement
{
    /// <summary>The edited file, not yet saved.</summary>
    public static EditableText Prepare(string siteFolder, Layer row, string serial)
    {
        var (path, line, _) = row.Place;
        if (Path.GetFileName(path).Is(SiteLayout.InventoryXlsx))
        {
            throw new EditRefusedException($"{path} is a workbook, which is not edited for you. In row {line}, enter {serial} "
                + "and clear the MAC; if the switch has a folder too, rename it first.");
        }

        var file = new EditableText(siteFolder, path);
        var problems = new ProblemList();
        var sheet = CsvSheet.Read(file.Text, path, problems);
        var columns = sheet is null ? [] : Columns.Read(sheet.Header, path, problems);
        var cells = sheet?.Rows.FirstOrDefault(other => other.Line == line)?.Cells ?? [];
        var edits = columns
            .Where(column => column.Setting is Columns.Serial or "mac" && column.Index < cells.Count)
            .Select(column => (Cell: cells[column.Index], Value: column.Setting == "mac" ? "" : serial))
            .ToList();
        var oldSerial = SerialNumber.Parse(row.Name);
        if (!edits.Exists(edit => edit.Value == serial && SerialNumber.Parse(edit.Cell.Text.TrimStart('\'')) == oldSerial))
        {
            throw new EditRefusedException($"{path} has just changed. Try again.");
        }

        // From right to left, so that the other cell stays where it was found.
        foreach (var (cell, value) in edits.Where(edit => edit.Cell.Text != edit.Value).Reverse())
        {
            // Only the value goes; the quotes and spaces around it stay.
            var written = file.Text[cell.Range];
            var edited = cell.Text != "" && written.Contains(cell.Text, StringComparison.Ordinal)
                ? written.Replace(cell.Text, value, StringComparison.Ordinal)
                : value;
            file.Text = file.Text[..cell.Range.Start] + edited + file.Text[cell.Range.End..];
        }

        return file;
    }
}
