using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>
/// A class that the configuration defines or only mentions. There is one object for each name, made at the first mention
/// and filled in when the definition is read.
/// </summary>
public sealed class ClientClass
{
    internal ClientClass(string name, int index) => (Name, Index) = (name, index);

    public string Name { get; }

    /// <summary>Where it is defined; null if it is not.</summary>
    public Place? Place { get; internal set; }

    public Expression? Test { get; internal set; }

    /// <summary>Kea's <c>template-test</c>: a value that, unless empty, attaches this class and <c>SPAWN_name_value</c>.</summary>
    public Expression? Template { get; internal set; }

    public bool OnlyIfRequired { get; internal set; }

    /// <summary>Its test asks for KNOWN or UNKNOWN, itself or through another class.</summary>
    public bool DependsOnKnown { get; internal set; }

    public OptionSet Options { get; internal set; } = OptionSet.Empty;

    public BootFields Boot { get; internal set; } = BootFields.None;

    public Lifetime? ValidLifetime { get; internal set; }

    public Lifetime? PreferredLifetime { get; internal set; }

    /// <summary>Its place in the catalogue; -1 for a name that the configuration never mentions.</summary>
    internal int Index { get; }

    internal string SpawnPrefix => field ??= $"SPAWN_{Name}_";

    public override string ToString() => Name;
}

/// <summary>The classes that the application attaches itself, and that a test may therefore name without defining them.</summary>
public sealed record ProvidedClasses(IReadOnlyList<string> Names, IReadOnlyList<string> Prefixes)
{
    public static ProvidedClasses None { get; } = new([], []);

    public bool Contains(string name) =>
        Names.Contains(name) || Prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}

/// <summary>Keeps out clients that are in none of its classes.</summary>
public sealed class ClassGuard
{
    private readonly ClientClass[] _anyOf;
    private readonly ClassGuard? _outer;

    /// <param name="outer">A guard that must be passed as well.</param>
    internal ClassGuard(ClientClass[] anyOf, ClassGuard? outer = null) => (_anyOf, _outer) = (anyOf, outer);

    /// <summary>Lets everybody in.</summary>
    public static ClassGuard Open { get; } = new([]);

    public bool Admits(ClassSet classes)
    {
        foreach (var wanted in _anyOf)
        {
            if (classes.Contains(wanted))
            {
                return _outer?.Admits(classes) ?? true;
            }
        }

        return _anyOf.Length == 0;
    }

    public override string ToString() =>
        string.Join(" or ", _anyOf.AsEnumerable()) + (_outer is { _anyOf: not [] } ? $", and {_outer}" : "");
}
