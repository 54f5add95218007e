using System.Text.Json;
using System.Text.RegularExpressions;

namespace ZtpAppliance.Simulator.Sections;

/// <summary>The ZTP JSON file, with its sections in the order in which they run.</summary>
internal sealed record ZtpDocument(IReadOnlyList<Section> Sections, bool RestartWithoutConfiguration)
{
    /// <summary>Reads strict JSON: no byte order mark, comments or trailing commas.</summary>
    public static ZtpDocument Parse(byte[] bytes)
    {
        try
        {
            var reader = new Utf8JsonReader(bytes);
            var ztp = new Parameters(JsonElement.ParseValue(ref reader))["ztp"];
            if (reader.Read() || !ztp.IsObject || !System.Text.Unicode.Utf8.IsValid(bytes))
            {
                throw new StepException("the document is not UTF-8 with a \"ztp\" object");
            }

            var restart = ztp[Section.RestartKey].Flag ?? true;
            return new(
                [.. ztp.Names.Where(name => ztp[name].IsObject).Order(StringComparer.Ordinal)
                    .Select(name => new Section(name, ztp[name], restart))],
                ztp["restart-ztp-no-config"].Flag ?? false);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new StepException($"the document is not strict JSON: {e.Message}");
        }
    }
}

internal sealed partial record Section(string Name, Parameters Parameters, bool RestartByDefault)
{
    public const string RestartKey = "restart-ztp-on-failure";

    public string Kind => OrderPrefix().Replace(Name, "");

    public bool IgnoreResult => Parameters["ignore-result"].Flag ?? false;

    public bool HaltOnFailure => Parameters["halt-on-failure"].Flag ?? false;

    public bool RestartOnFailure => Parameters[RestartKey].Flag ?? RestartByDefault;

    [GeneratedRegex("^[0-9]+-")]
    private static partial Regex OrderPrefix();
}
