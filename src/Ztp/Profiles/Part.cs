using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Inventory;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Profiles;

internal enum PartKind
{
    Default,
    Product,
    Group,

    /// <summary>Any other folder: a switch's, or one of templates to include.</summary>
    Folder,
    Inventory,

    /// <summary>A file outside every layer, which only an include can reach.</summary>
    LooseFile,
}

/// <summary>A piece of profiles/ that settles and is read as a whole: a layer's folder, the inventory or a loose file.</summary>
/// <param name="Key">Its path from profiles/.</param>
internal sealed record Part(string Key, PartKind Kind, Layer Layer)
{
    public InventoryTable? Table { get; init; }

    /// <summary>A part of which nothing has been read yet.</summary>
    public static Part Unread(string key, bool isFolder)
    {
        var kind = key.Split('/') switch
        {
            [var name] when !isFolder && SiteLayout.IsInventory(name) => PartKind.Inventory,
            _ when !isFolder => PartKind.LooseFile,
            [var container, _] => container.Is(SiteLayout.Products) ? PartKind.Product : PartKind.Group,
            _ => key.Is(SiteLayout.Default) ? PartKind.Default : PartKind.Folder,
        };
        return new(key, kind, new(Path.GetFileName(key), new($"{SiteLayout.Profiles}/{key}".TrimEnd('/'))));
    }

    public static Part Read(string key, bool isFolder, IReadOnlyList<LoadedFile> files, ProblemList problems)
    {
        var part = Unread(key, isFolder);
        switch (part.Kind)
        {
            case PartKind.Inventory:
                var table = files is [var file] ? InventoryReader.Read(file, problems) : InventoryTable.Empty;
                return part with { Table = table, Layer = part.Layer with { Problems = [.. problems] } };
            case PartKind.LooseFile:
                SourceFile[] sources = [.. files.Select(loose => new SourceFile(loose.Path, loose.Bytes, isNested: true))];
                return part with { Layer = part.Layer with { Files = sources, Problems = [.. problems] } };
            default:
                var scope = part.Kind switch
                {
                    PartKind.Folder => LayerScope.OneSwitch,
                    PartKind.Group => LayerScope.Group,
                    _ => LayerScope.DefaultOrProduct,
                };
                return part with { Layer = LayerReader.Read(part.Layer.Place.File, scope, files, problems) };
        }
    }

    public Part Settling() => Layer.IsSettling ? this : this with { Layer = Layer with { IsSettling = true } };
}
