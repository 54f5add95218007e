using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>The layers of one switch, weakest first, and the rules by which they merge.</summary>
internal sealed record LayerStack(IReadOnlyList<Layer> Layers)
{
    public MapNode? Vars => Layers.Aggregate((MapNode?)null, (merged, layer) => Merge(merged, layer.Settings.Vars));

    public MapNode? Sections => Layers.Aggregate((MapNode?)null, (merged, layer) => Merge(merged, layer.Settings.Sections));

    public Setting<T>? Strongest<T>(Func<ProfileSettings, Setting<T>?> pick) =>
        Layers.Select(layer => pick(layer.Settings)).LastOrDefault(setting => setting is not null);

    /// <summary>The position of the strongest layer that fits; -1 if none does.</summary>
    public int RankOf(Func<Layer, bool> fits) =>
        Layers.Index().Where(pair => fits(pair.Item)).Select(pair => pair.Index).LastOrDefault(-1);

    /// <summary>For each name that is served, its files from the weakest layer to the strongest.</summary>
    public ILookup<string, SourceFile> Files() =>
        Layers.SelectMany(layer => layer.Files).Where(file => file.IsServed).ToLookup(file => file.Name, FileNames.Comparer);

    public IEnumerable<Decision> Decisions() => Layers
        .SelectMany(layer => layer.Settings.Source?.Entries ?? [])
        .SelectMany(entry => Flatten(entry.Key, entry.Value))
        .GroupBy(decision => decision.Key, VariableNames.Comparer)
        .Select(same => same.Last() with { Hidden = [.. same.Reverse().Skip(1)] });

    /// <summary>Maps merge key by key at every depth. Anything else is replaced, except by an empty value.</summary>
    public static MapNode? Merge(MapNode? weak, MapNode? strong)
    {
        if (weak is null || strong is null)
        {
            return weak ?? strong;
        }

        var merged = new OrderedDictionary<string, MapEntry>(VariableNames.Comparer);
        foreach (var entry in weak.Entries.Concat(strong.Entries))
        {
            merged[entry.Key] = (merged.GetValueOrDefault(entry.Key), entry.Value) switch
            {
                ({ Value: MapNode under }, MapNode over) => entry with { Value = Merge(under, over)! },
                ({ } under, ScalarNode { Kind: ScalarKind.Null }) => under,
                _ => entry,
            };
        }

        return new(strong.Place, [.. merged.Values]);
    }

    private static IEnumerable<Decision> Flatten(string key, Node node) => node switch
    {
        ScalarNode { Kind: ScalarKind.Null } => [],
        MapNode map when key != "match" => map.Entries.SelectMany(entry => Flatten($"{key}.{entry.Key}", entry.Value)),
        _ => [new(key, Show(key, node), node.Place, [])],
    };

    private static string Show(string key, Node node) => node switch
    {
        ScalarNode scalar => Secrets.Mask(key, scalar.Text),
        ListNode list => $"[{string.Join(", ", list.Items.Select(item => Show(key, item)))}]",
        _ => $"{{{string.Join(", ", ((MapNode)node).Entries.Select(entry => $"{entry.Key}: {Show(entry.Key, entry.Value)}"))}}}",
    };
}
