using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Inventory;

/// <summary>A column of the inventory. It sets a setting, a variable or, under another name for a setting, both.</summary>
internal sealed record Column(int Index, string Title, string? Setting, string? Variable);

/// <summary>Makes sense of the inventory's header.</summary>
internal static partial class Columns
{
    public const string Serial = "serial";

    private static readonly string[] Settings =
        [Serial, "hostname", "address", "address6", "mac", "group", "image", "ping", "product", "remote-id", "circuit-id"];

    public static string? SettingOf(string title) => NotLetters().Replace(title, "").ToLowerInvariant() switch
    {
        "serial" or "serials" or "serialnumber" or "serialno" or "serialnum" or "serialnr" or "sn" => Serial,
        "mac" or "macaddress" or "macaddr" or "eth0mac" or "eth0macaddress" => "mac",
        "address" or "ipaddress" or "ipv4address" => "address",
        "address6" or "ipv6address" => "address6",
        "remoteid" => "remote-id",
        "circuitid" => "circuit-id",
        var other => Settings.Contains(other) ? other : null,
    };

    public static List<Column> Read(SheetRow header, string file, ProblemList problems)
    {
        List<Column> columns = [];
        foreach (var (index, title) in header.Cells.Select(cell => cell.Text).Index().Where(pair => pair.Item.Length > 0))
        {
            var place = new Place(file, header.Line, index + 1);
            var name = NotLetters().Replace(title, "_").Trim('_').ToLowerInvariant();
            var setting = SettingOf(title);
            var isOwnName = setting is not null && setting == name && setting is not ("image" or "remote-id" or "circuit-id");
            var column = new Column(index, title, setting, name == "" || isOwnName || VariableNames.IsBuiltIn(name) ? null : name);
            if (columns.Find(other => setting is null ? other.Variable == name : other.Setting == setting) is { } twin)
            {
                problems.Error(place, "duplicate-column",
                    $"The columns {Printable.Quote(twin.Title)} and {Printable.Quote(title)} both give {setting ?? name}.",
                    "Rename or remove one of them.");
            }
            else if (column is { Setting: null, Variable: null })
            {
                problems.Warning(place, "reserved-variable", $"Templates cannot use the column {Printable.Quote(title)}.",
                    "Rename it.");
            }

            columns.Add(column);
        }

        foreach (var column in columns.Where(column => column.Setting is null && !column.Title.Any(char.IsAsciiDigit)))
        {
            // Short names have too many honest neighbours: max is not a slip for mac.
            if (Array.Find(Settings, setting => setting.Length > 4 && Spelling.Distance(column.Title, setting) == 1) is { } meant
                && !columns.Exists(other => other.Setting == meant))
            {
                problems.Error(new(file, header.Line, column.Index + 1), "near-miss-column",
                    $"The column {Printable.Quote(column.Title)} would be a variable and set nothing.",
                    $"Did you mean '{meant}'? If not, give it a name less like that.");
            }
        }

        return columns;
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotLetters();
}
