using System.Globalization;
using System.Numerics;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>A section of a ZTP document.</summary>
internal sealed record Section(string Name, Place Place, MapNode Parameters)
{
    public string Kind { get; } = DocumentGrammar.KindOf(Name);

    public bool IsConfiguration => Kind is DocumentGrammar.StartupFile or DocumentGrammar.CommandsList;

    /// <summary>The object that holds the section's url or dynamic-url.</summary>
    public MapNode? Download => Kind == DocumentGrammar.Image ? Parameters["install"] as MapNode : Parameters;
}

/// <summary>Checks a ZTP document by itself.</summary>
internal static class DocumentRules
{
    /// <summary>Checks an operator's document, and gives its sections in the order in which a switch runs them.</summary>
    public static List<Section> Read(Node document, ProblemList problems)
    {
        if ((document as MapNode)?[DocumentGrammar.Root] is not MapNode root)
        {
            problems.Error(document.Place, "document-shape", "The document has no \"ztp\" object at its top.",
                """Write it as {"ztp": {"01-startup-file": {...}}}.""");
            return [];
        }

        foreach (var stray in ((MapNode)document).Entries.Where(entry => entry.Key != DocumentGrammar.Root))
        {
            var isSection = DocumentGrammar.IsSectionName(stray.Key);
            problems.Add(new(isSection ? Severity.Error : Severity.Warning, stray.Place, "document-shape",
                $"{Printable.Quote(stray.Key)} lies outside the \"ztp\" object, where a switch does not look.", "Move it inside."));
        }

        var plain = root.Entries.Where(entry => entry.Value is not MapNode)
            .ToLookup(entry => DocumentGrammar.IsSectionName(entry.Key));
        ParameterRules.Check(plain[false], DocumentGrammar.RootParameters, problems);
        foreach (var entry in plain[true])
        {
            problems.Error(entry.Value.Place, "parameter-type", $"The section {entry.Key} is {entry.Value.Describe()}.",
                "Write it as an object.");
        }

        List<Section> sections = [.. root.Entries
            .Where(entry => entry.Value is MapNode)
            .Select(entry => new Section(entry.Key, entry.Place, (MapNode)entry.Value))
            .OrderBy(section => section.Name, StringComparer.Ordinal)];
        if (sections.Count == 0 && !plain[true].Any())
        {
            problems.Error(root.Place, "empty-document", "The document has no sections, so a switch would end ZTP with nothing done.",
                "Add one.");
        }

        sections.ForEach(section => CheckSection(section, problems));
        CheckOrder(sections, problems);
        CheckWipes(sections, problems);
        return sections;
    }

    public static void CheckWipes(IEnumerable<Section> sections, ProblemList problems)
    {
        var configurations = sections.Where(section => section.IsConfiguration).ToList();
        foreach (var (first, second) in configurations.Zip(configurations.Skip(1)))
        {
            if (ParameterRules.Flag(second.Parameters["clear-config"]) != false)
            {
                problems.Warning(second.Parameters["clear-config"]?.Place ?? second.Place, "section-wipes",
                    $"{second.Name} clears the configuration that {first.Name} has just applied.", "Set its clear-config to false.");
            }
        }
    }

    private static void CheckSection(Section section, ProblemList problems)
    {
        if (!DocumentGrammar.Sections.TryGetValue(section.Kind, out var known))
        {
            problems.Warning(section.Place, "unknown-section",
                $"The manual knows no section {Printable.Quote(section.Kind)}; a switch that lacks it fails that section.",
                ParameterRules.Suggest(section.Kind, DocumentGrammar.Sections.Keys));
            return;
        }

        ParameterRules.Check(section.Parameters.Entries, known, problems);
        var (holder, one, other) = section.Kind switch
        {
            DocumentGrammar.ConnectivityCheck => (section.Parameters, "ping-hosts", "ping6-hosts"),
            _ when section.Download is { } download => (download, "url", "dynamic-url"),
            _ => (section.Parameters, "install", "uninstall"),
        };
        if ((holder[one] ?? holder[other]) is null)
        {
            problems.Error(section.Place, "missing-parameter", $"{section.Name} has no {one} or {other}, so it would fail.",
                "Add one.");
        }
    }

    private static void CheckOrder(List<Section> sections, ProblemList problems)
    {
        static BigInteger NumberOf(Section section) => BigInteger.Parse(section.Name.Split('-')[0], CultureInfo.InvariantCulture);

        var numbered = sections.FindAll(section => section.Name != section.Kind);
        foreach (var (first, second) in numbered.Zip(numbered.Skip(1)).Where(pair => NumberOf(pair.First) > NumberOf(pair.Second)))
        {
            problems.Warning(first.Place, "section-order",
                $"{first.Name} runs before {second.Name}, because names are sorted as text.",
                "Give all the numbers the same width, such as 02 and 10.");
        }

        var written = sections.OrderBy(section => (section.Place.Line, section.Place.Column));
        if (numbered.Count < sections.Count && !written.SequenceEqual(sections))
        {
            problems.Warning(sections[0].Place, "section-order",
                $"Sections run by name, not as written: {string.Join(", ", sections.Select(section => section.Name))}.",
                "Number them all, as in 01-image.");
        }
    }
}
