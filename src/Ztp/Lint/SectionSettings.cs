using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Reads the <c>sections</c> of a profile into the shape and the types that a document needs.</summary>
internal static class SectionSettings
{
    public static IReadOnlyList<string> Kinds { get; } =
    [
        DocumentGrammar.Root, DocumentGrammar.Image, DocumentGrammar.StartupFile, DocumentGrammar.CommandsList,
        DocumentGrammar.Script, DocumentGrammar.ConnectivityCheck,
    ];

    public static MapNode Read(MapReader sections)
    {
        List<MapEntry> read = [];
        foreach (var entry in sections.Map.Entries)
        {
            if (!Kinds.Contains(entry.Key))
            {
                sections.Problems.Warning(entry.Place, "unknown-section",
                    $"A generated document has no section {Printable.Quote(entry.Key)}, so these settings have no effect.",
                    Suggestion.For(DocumentGrammar.KindOf(entry.Key), Kinds,
                        "For a section of another kind, write a ztp.json."));
                continue;
            }

            var known = entry.Key == DocumentGrammar.Root ? DocumentGrammar.RootParameters : DocumentGrammar.Sections[entry.Key];
            var written = sections.Section(entry.Key).Map;
            var parameters = Typed(entry.Key == DocumentGrammar.Image ? NestSkipReboot(written) : written, known);
            ParameterRules.Check(WithoutBareUrlOptions(parameters).Entries, known, sections.Problems);
            read.Add(entry with { Value = parameters });
        }

        return new(sections.Place, read);
    }

    /// <summary>The manual has skip-reboot inside install. Since we write install, it may stand beside uninstall too.</summary>
    private static MapNode NestSkipReboot(MapNode image)
    {
        if (image.Entries.FirstOrDefault(entry => entry.Key == "skip-reboot") is not { } skip)
        {
            return image;
        }

        var nested = new MapNode(image.Place, [new("install", skip.Place, new MapNode(skip.Place, [skip]))]);
        return LayerStack.Merge(nested, image with { Entries = [.. image.Entries.Where(entry => entry != skip)] })!;
    }

    private static MapNode Typed(MapNode parameters, IReadOnlyDictionary<string, ParameterType> known) => parameters with
    {
        Entries = [.. parameters.Entries
            .Where(entry => entry.Value is not ScalarNode { Kind: ScalarKind.Null })
            .Select(entry => known.TryGetValue(entry.Key, out var type) ? entry with { Value = Typed(entry.Value, type) } : entry)],
    };

    /// <summary>YAML has more spellings of a boolean than a switch, and may quote a number or leave a list's brackets out.</summary>
    private static Node Typed(Node node, ParameterType type) => (type, node) switch
    {
        (ParameterType.Boolean, ScalarNode value) when value.AsBoolean() is { } flag =>
            new ScalarNode(value.Place, flag ? "true" : "false", ScalarKind.Boolean),
        (ParameterType.Number, ScalarNode value) => value with { Kind = ScalarKind.Number },
        (ParameterType.Text, ScalarNode value) => value with { Kind = ScalarKind.String },
        (ParameterType.Hosts, ScalarNode value) => new ListNode(value.Place, [value]),
        (ParameterType.Install, MapNode install) => Typed(install, DocumentGrammar.InstallParameters),
        _ => node,
    };

    /// <summary>A url object may hold options alone here, because we fill in its source.</summary>
    private static MapNode WithoutBareUrlOptions(MapNode parameters) => parameters with
    {
        Entries = [.. parameters.Entries
            .Where(entry => !(entry is { Key: "url", Value: MapNode url } && url["source"] is null))
            .Select(entry => entry is { Key: "install", Value: MapNode install }
                ? entry with { Value = WithoutBareUrlOptions(install) }
                : entry)],
    };
}
