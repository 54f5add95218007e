using System.Text;
using System.Text.Json;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>A ztp.json that the operator wrote, checked and made strict.</summary>
internal sealed record OperatorDocument(ReadOnlyMemory<byte> Content, IReadOnlyList<Section> Sections)
{
    /// <summary>The document; null after a syntax error.</summary>
    /// <param name="origin">Leads from a place in a template's output to the place that wrote it; null for a plain file.</param>
    public static OperatorDocument? Read(ReadOnlyMemory<byte> content, string path, Func<Place, Place>? origin, ProblemList problems)
    {
        var text = Encoding.UTF8.GetString(content.Span);
        var found = new ProblemList();
        var node = origin is null && FileFindings.HasLiquid(text, path, found) ? null : JsonReader.Read(text, path, found);
        var sections = node is null ? [] : DocumentRules.Read(node, found);
        problems.AddRange(FileFindings.Trace(found, origin));
        return node is null ? null : new(IsStrict(content) ? content : GeneratedDocument.Serialise(node.ToJson()), sections);
    }

    private static bool IsStrict(ReadOnlyMemory<byte> content)
    {
        try
        {
            JsonDocument.Parse(content, new() { AllowDuplicateProperties = false }).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
