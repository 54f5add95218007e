using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>Option definitions in layers: a class's over the configuration's over the standard ones.</summary>
public sealed class OptionCatalog
{
    private static readonly OptionCatalog StandardV4 = new(Family.V4);
    private static readonly OptionCatalog StandardV6 = new(Family.V6);

    private readonly Dictionary<(string Space, int Code), OptionDefinition> _byCode = [];
    private readonly Dictionary<(string Space, string Name), OptionDefinition> _byName = [];
    private readonly OptionCatalog? _below;

    internal OptionCatalog(OptionCatalog below) => (_below, Family) = (below, below.Family);

    private OptionCatalog(Family family)
    {
        Family = family;
        foreach (var definition in StandardOptions.Of(family))
        {
            Add(definition);
        }
    }

    public Family Family { get; }

    /// <summary>The space of the options that stand in the message itself.</summary>
    public string TopSpace => Family == Family.V4 ? "dhcp4" : "dhcp6";

    public static OptionCatalog Standard(Family family) => family == Family.V4 ? StandardV4 : StandardV6;

    public OptionDefinition? Find(string space, int code) => _byCode.GetValueOrDefault((space, code)) ?? _below?.Find(space, code);

    public OptionDefinition? Find(string space, string name) => _byName.GetValueOrDefault((space, name)) ?? _below?.Find(space, name);

    internal IEnumerable<string> Names(string space) =>
        _byName.Keys.Where(key => key.Space == space).Select(key => key.Name).Concat(_below?.Names(space) ?? []);

    /// <summary>The definition that keeps this one from being added: one of this layer, or a standard one.</summary>
    internal OptionDefinition? Rival(OptionDefinition definition) =>
        Own(definition) ?? (Standard(Family).Own(definition) is { IsFallback: false } standard ? standard : null);

    internal void Add(OptionDefinition definition)
    {
        _byCode.Add((definition.Space, definition.Code), definition);
        _byName.Add((definition.Space, definition.Name), definition);
    }

    private OptionDefinition? Own(OptionDefinition like) =>
        _byCode.GetValueOrDefault((like.Space, like.Code)) ?? _byName.GetValueOrDefault((like.Space, like.Name));
}
