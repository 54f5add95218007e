using System.Text;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Control;

/// <summary>Text in a table, and the SGR code of its colour on a terminal.</summary>
internal sealed record Cell(string? Text, string? Colour = null)
{
    public static implicit operator Cell(string? text) => new(text);
}

/// <summary>
/// Aligned columns that grep and awk can read. It loads no library, since <c>ztp status</c> has to start quickly.
/// </summary>
internal sealed class TextTable(params string[] headings)
{
    public const string Red = "31";
    public const string Green = "32";
    public const string Yellow = "33";
    public const string Blue = "34";
    public const string Magenta = "35";
    public const string Cyan = "36";
    public const string Dim = "2";

    private readonly List<Cell[]> _rows = [[.. headings.Select(heading => new Cell(heading, Dim))]];

    public static bool IsTerminal { get; } = !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public bool IsEmpty => _rows.Count == 1;

    public static string Paint(string text, string? colour) =>
        colour is not null && IsTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            ? $"\e[{colour}m{text}\e[0m"
            : text;

    /// <summary>An empty cell shows as a dash, except in the last column.</summary>
    public void Add(params Cell?[] cells) => _rows.Add([.. cells.Select((cell, column) => string.IsNullOrEmpty(cell?.Text)
        ? new Cell(column == cells.Length - 1 ? "" : "-", Dim)
        : cell with { Text = Printable.Line(cell.Text) })]);

    /// <param name="room">Where lines are cut off.</param>
    public IEnumerable<string> Lines(int room = int.MaxValue)
    {
        int[] widths = [.. headings.Select((_, column) => _rows.Max(row => row[column].Text!.Length) + 2)];
        foreach (var row in _rows)
        {
            var (line, left) = (new StringBuilder(), room);
            for (var column = 0; column < row.Length && left > 0; left -= widths[column++])
            {
                var text = row[column].Text!;
                text = text.Length > left ? $"{text[..(left - 1)]}…" : text;
                line.Append(text is "" ? "" : Paint(text, row[column].Colour)).Append(' ', widths[column] - text.Length);
            }

            yield return line.ToString().TrimEnd();
        }
    }

    public override string ToString() => string.Join('\n', Lines());
}
