using System.Text.Json;

namespace ZtpAppliance.Simulator.Sections;

/// <summary>A JSON object of the document, read as loosely as the switch reads it: a value of the wrong type is not there.</summary>
internal readonly struct Parameters(JsonElement json)
{
    public bool IsObject => json.ValueKind == JsonValueKind.Object;

    /// <summary>Of two members with one name, the last.</summary>
    public Parameters this[string name] => new(IsObject && json.TryGetProperty(name, out var value) ? value : default);

    public IEnumerable<string> Names => json.EnumerateObject().Select(member => member.Name).Distinct();

    public string? Text => json.ValueKind == JsonValueKind.String ? json.GetString() : null;

    public bool? Flag => json.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => Text switch { "true" => true, "false" => false, _ => null },
    };

    public int? Count => json.ValueKind == JsonValueKind.Number && json.TryGetInt32(out var number) && number > 0 ? number : null;

    /// <summary>A list of strings, or a single one.</summary>
    public IEnumerable<string> Texts =>
        (json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().Select(item => new Parameters(item).Text) : [Text]).OfType<string>();
}
