using System.Text.Json;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>How the offline commands show problems and JSON.</summary>
internal static class Output
{
    public static void PrintJson(JsonNode node)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new() { Indented = true }))
        {
            node.WriteTo(json);
        }

        output.WriteByte((byte)'\n');
    }

    public static JsonArray Array(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonArray Array(IEnumerable<string> items) => Array(items.Select(item => (JsonNode)item));

    public static JsonObject Json(Problem problem) => new()
    {
        ["severity"] = Word(problem.Severity),
        ["file"] = problem.Place.File,
        ["line"] = problem.Place.Line > 0 ? problem.Place.Line : null,
        ["column"] = problem.Place.Column > 0 ? problem.Place.Column : null,
        ["rule"] = problem.Rule,
        ["message"] = problem.Message,
        ["fix"] = problem.Fix,
    };

    /// <summary>One line in the form that compilers use, so that editors and CI systems can link to the place.</summary>
    public static string Line(Problem problem) =>
        $"{Printable.Line(problem.Place.ToString())}: "
        + TextTable.Paint(Word(problem.Severity), problem.Severity == Severity.Error ? TextTable.Red : TextTable.Yellow)
        + $": {Printable.Line($"{problem.Message} {problem.Fix}")} {TextTable.Paint($"[{problem.Rule}]", TextTable.Dim)}";

    /// <summary>Prints the warnings on standard error, for a command whose output is something else.</summary>
    public static void Warn(IEnumerable<Problem> problems)
    {
        foreach (var warning in problems.Where(problem => problem.Severity == Severity.Warning))
        {
            Console.Error.WriteLine($"ztp: warning: {Printable.Line(warning.ToString())}");
        }
    }

    /// <summary>An enum's name as output spells it, such as <c>image-not-ready</c>.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string Count(int number, string one, string? many = null) => $"{number} {(number == 1 ? one : many ?? one + "s")}";

    public static string Some(IReadOnlyList<string> names) =>
        Printable.Line(string.Join(", ", names.Take(3))) + (names.Count > 3 ? $" and {names.Count - 3} more" : "");
}
