using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>The default, product and group layers.</summary>
internal sealed class SharedLayers
{
    private readonly Dictionary<string, Layer> _defaults = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Layer> _products = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Layer> _groups = new(StringComparer.OrdinalIgnoreCase);

    public SharedLayers(IEnumerable<Layer> defaults, IEnumerable<Layer> products, IEnumerable<Layer> groups)
    {
        AddAll(_defaults, defaults, name => name);
        AddAll(_products, products, name => WireText.Safe(name) ?? name);
        AddAll(_groups, groups, name => name);
    }

    public Layer? Default => _defaults.GetValueOrDefault(SiteLayout.Default);

    public IReadOnlyDictionary<string, Layer> Products => _products;

    public IReadOnlyDictionary<string, Layer> Groups => _groups;

    public IEnumerable<Layer> All => _defaults.Values.Concat(_products.Values).Concat(_groups.Values);

    public Setting<string>? GroupOf(Profile? profile, string? product) =>
        profile?.Own.Group ?? ProductLayer(product)?.Settings.Group ?? Default?.Settings.Group;

    public LayerStack StackOf(Profile? profile, string? product)
    {
        var group = GroupOf(profile, product) is { } name ? _groups.GetValueOrDefault(name.Value) : null;
        Layer?[] layers = [Default, ProductLayer(product), group, profile?.Row, profile?.Folder];
        return new([.. layers.OfType<Layer>()]);
    }

    private Layer? ProductLayer(string? product) => product is null ? null : _products.GetValueOrDefault(product);

    private static void AddAll(Dictionary<string, Layer> byName, IEnumerable<Layer> layers, Func<string, string> keyOf)
    {
        foreach (var layer in layers)
        {
            var key = keyOf(layer.Name);
            byName[key] = !byName.TryGetValue(key, out var first) ? layer : first with
            {
                IsSettling = first.IsSettling || layer.IsSettling,
                Problems = [.. first.Problems, new(Severity.Error, layer.Place, "duplicate-folder",
                    $"This folder and {first.Place} are for the same switches.", "Merge them into one.")],
            };
        }
    }
}
