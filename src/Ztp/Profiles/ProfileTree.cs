using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Editing;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Sites;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>All of profiles/, put together from its parts. Parts that did not change are shared with earlier trees.</summary>
internal sealed class ProfileTree
{
    private readonly Dictionary<string, Part> _byKey = new(StringComparer.OrdinalIgnoreCase);

    public ProfileTree(IEnumerable<Part> parts, SiteNetwork network)
    {
        Parts = [.. parts.OrderBy(part => part.Key, StringComparer.Ordinal)];
        foreach (var part in Parts)
        {
            _byKey[part.Key] = part;
        }

        var byKind = Parts.ToLookup(part => part.Kind, part => part.Layer);
        Inventories = [.. Parts.Where(part => part.Kind == PartKind.Inventory)];
        Shared = new(byKind[PartKind.Default], byKind[PartKind.Product], byKind[PartKind.Group]);
        Index = new(Inventories.SelectMany(part => part.Table?.Rows ?? []), byKind[PartKind.Folder], Shared, network);
        foreach (var (serials, problem) in byKind[PartKind.LooseFile].Select(ReplaceMarker.Read).OfType<(string[], Problem)>())
        {
            Array.ForEach(serials, serial => Index.ByName(serial)?.Dispute(problem));
        }

        Layout = new(this);
        Arriving = byKind[PartKind.Folder].FirstOrDefault(folder => folder is { IsSettling: true, Files.Count: 0 });
    }

    public IReadOnlyList<Part> Parts { get; }

    public IReadOnlyList<Part> Inventories { get; }

    public SharedLayers Shared { get; }

    public ProfileIndex Index { get; }

    public LayoutRules Layout { get; }

    /// <summary>A new folder that has not been read yet. It may turn out to claim any unknown switch by its MAC or port.</summary>
    public Layer? Arriving { get; }

    /// <summary>The names, without folders, that some template includes. Such a file is not served by itself.</summary>
    public HashSet<string> IncludedNames => field ??= Parts
        .SelectMany(part => part.Layer.Files)
        .Where(file => file.IsTemplate)
        .SelectMany(file => Template.IncludedNames(file.Text))
        .ToHashSet(FileNames.Comparer);

    /// <summary>All that reading found. What takes rendering to find is <see cref="SiteCheck"/>'s to report.</summary>
    public IEnumerable<Problem> Problems => Parts.SelectMany(part => part.Layer.Problems)
        .Concat(Inventories.SelectMany(part => part.Table?.Problems ?? []))
        .Concat(Index.All.SelectMany(profile => profile.Disputes))
        .Concat(Shared.All.SelectMany(layer => layer.Problems))
        .Concat(Layout.All)
        .Distinct();

    /// <summary>The part that a path from profiles/ lies in.</summary>
    public Part? PartAt(string path) => _byKey.GetValueOrDefault(SiteLayout.PartOf(path));
}
