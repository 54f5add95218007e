using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Turns the class names in a configuration into classes, and finds those that no client can ever be in.</summary>
/// <param name="isServing">Packets are being classified with the catalogue, so it may not grow.</param>
internal sealed class ClassNames(ClassCatalog catalog, ProvidedClasses provided, bool isServing)
{
    private static readonly ProvidedClasses BuiltIn = new(
        ["ALL", "KNOWN", "UNKNOWN", "BOOTP", "SKIP_DDNS"], ["VENDOR_CLASS_", "HA_", "AFTER_", "EXTERNAL_", "SPAWN_"]);

    private readonly Dictionary<string, Place> _wanted = [];

    public ClassCatalog Catalog => catalog;

    /// <summary>The class that <c>member()</c> names. One class can only test those above it, so no test depends on itself.</summary>
    public ClientClass ForTest(string name, ClientClass? owner)
    {
        if (owner is not null && !IsDefined(name))
        {
            throw new ExpressionException(
                $"no class {Printable.Quote(name)} is defined above this one", Advice(name, "Define it first."));
        }

        var named = catalog.Mention(name);
        owner?.DependsOnKnown |= named == catalog.Known || named == catalog.Unknown || named.DependsOnKnown;
        return named;
    }

    /// <summary>Reads <c>client-classes</c>, or the single <c>client-class</c> of Kea before 3.0.</summary>
    public ClassGuard Guard(MapReader map, ClassGuard? outer = null) =>
        Guard(map, map.Spelled("client-classes", "client-class"), outer);

    public ClassGuard Guard(MapReader map, string key, ClassGuard? outer = null) =>
        Named(map, key) is { Length: > 0 } anyOf ? new(anyOf, outer) : outer ?? ClassGuard.Open;

    /// <summary>As in Kea, a name that is not defined is never attached.</summary>
    public ClientClass[] Required(MapReader map) =>
        [.. Named(map, map.Spelled("evaluate-additional-classes", "require-client-classes")).Where(named => named.Place is not null)];

    public void WarnOfUnreachable(IEnumerable<Reservation> reservations, ProblemList problems)
    {
        var ofHosts = reservations.SelectMany(host => host.Classes).ToHashSet();
        foreach (var (name, place) in _wanted.Where(wanted => !IsDefined(wanted.Key) && !ofHosts.Contains(wanted.Key)))
        {
            problems.Warning(
                place,
                "unknown-class",
                $"Nothing puts a client in the class {Printable.Quote(name)}.",
                Advice(name, "Define it in client-classes."));
        }
    }

    private ClientClass[] Named(MapReader map, string key) =>
        map.Node(key) is null ? [] : [.. map.Scalars(key).Where(name => name.Text != "").Select(Named)];

    private ClientClass Named(ScalarNode name)
    {
        _wanted.TryAdd(name.Text, name.Place);
        return isServing ? catalog.Find(name.Text) ?? new(name.Text, -1) : catalog.Mention(name.Text);
    }

    private bool IsDefined(string name) => catalog.Find(name)?.Place is not null || BuiltIn.Contains(name) || provided.Contains(name);

    private string Advice(string name, string otherwise) =>
        Spelling.Nearest(name, [.. catalog.Defined.Select(defined => defined.Name), .. BuiltIn.Names, .. provided.Names]) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : otherwise;
}
