namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Every class that a configuration defines or mentions, numbered so that membership is one array read.</summary>
public sealed class ClassCatalog
{
    private readonly Dictionary<string, ClientClass> _byName = new(StringComparer.Ordinal);
    private readonly List<ClientClass> _defined = [];

    internal ClassCatalog() => (All, Known, Unknown, Drop) = (Mention("ALL"), Mention("KNOWN"), Mention("UNKNOWN"), Mention("DROP"));

    public ClientClass All { get; }

    public ClientClass Known { get; }

    public ClientClass Unknown { get; }

    public ClientClass Drop { get; }

    /// <summary>In the order written.</summary>
    public IReadOnlyList<ClientClass> Defined => _defined;

    internal int Count => _byName.Count;

    /// <summary>The classes that are tested for every request before its reservation is known.</summary>
    internal List<ClientClass> Early { get; } = [];

    internal List<ClientClass> Late { get; } = [];

    public ClientClass? Find(ReadOnlySpan<char> name) =>
        _byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var found) ? found : null;

    internal ClientClass Mention(string name) => Find(name) ?? (_byName[name] = new(name, Count));

    internal void Define(ClientClass defined)
    {
        _defined.Add(defined);
        if ((defined.Test ?? defined.Template) is not null && !defined.OnlyIfRequired)
        {
            (defined.DependsOnKnown ? Late : Early).Add(defined);
        }
    }
}
