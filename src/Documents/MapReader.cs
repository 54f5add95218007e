namespace ZtpAppliance.Documents;

/// <summary>
/// Reads typed values from a map. A getter gives null when its key is absent, empty or wrong, and reports a wrong one.
/// Every key asked for counts as known, so <see cref="RejectUnknownKeys"/> comes last.
/// </summary>
public sealed class MapReader(MapNode map, ProblemList problems)
{
    private readonly HashSet<string> _known = new(StringComparer.Ordinal);

    public MapNode Map => map;

    public Place Place => map.Place;

    public ProblemList Problems => problems;

    /// <summary>A reader for a node that must be a map. An absent, empty or wrong one reads as a map with no keys.</summary>
    /// <param name="what">What the node is called in messages.</param>
    public static MapReader Of(Node? node, string what, ProblemList problems)
    {
        if (node is not (null or MapNode or ScalarNode { Kind: ScalarKind.Null }))
        {
            problems.Error(node.Place, "wrong-type", $"{what} is {node.Describe()}.", "Write it as a map of 'key: value' pairs.");
        }

        return new(node as MapNode ?? new MapNode(node?.Place ?? new(""), []), problems);
    }

    public Node? Node(string key)
    {
        _known.Add(key);
        return map[key] is { } node and not ScalarNode { Kind: ScalarKind.Null } ? node : null;
    }

    /// <summary>Where the key's value is, or where the map is if it has no such key.</summary>
    public Place PlaceOf(string key) => map[key]?.Place ?? map.Place;

    public MapReader Section(string key) => Of(Node(key), key, problems);

    public ScalarNode? Scalar(string key, string expected = "a single value") => Node(key) switch
    {
        null => null,
        ScalarNode scalar => scalar,
        var other => Wrong<ScalarNode>(key, other, expected),
    };

    public string? Text(string key) => Scalar(key)?.Text;

    public bool? Boolean(string key) => Value(key, "true or false", scalar => scalar.AsBoolean());

    public long? Integer(string key, long min, long max) =>
        Value(key, $"a whole number from {min} to {max}", scalar => scalar.AsInteger() is { } n && n >= min && n <= max ? n : (long?)null);

    /// <summary>One of the given words, matched without regard to case and returned as listed.</summary>
    public string? Choice(string key, params string[] choices) => Parsed(
        key, $"one of {string.Join(", ", choices)}", text => Array.Find(choices, c => c.Equals(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>A value type made by <paramref name="convert"/>, which gives null for a wrong scalar.</summary>
    /// <param name="expected">Completes the sentence "Write ...".</param>
    public T? Value<T>(string key, string expected, Func<ScalarNode, T?> convert)
        where T : struct =>
        Scalar(key, expected) is { } scalar ? convert(scalar) ?? Wrong<T?>(key, scalar, expected) : null;

    /// <summary>An object made by <paramref name="parse"/>, which gives null for wrong text.</summary>
    /// <param name="expected">Completes the sentence "Write ...".</param>
    public T? Parsed<T>(string key, string expected, Func<string, T?> parse)
        where T : class =>
        Scalar(key, expected) is { } scalar ? parse(scalar.Text) ?? Wrong<T>(key, scalar, expected) : null;

    /// <summary>The items of a list; none if the key is absent.</summary>
    public IReadOnlyList<Node> List(string key) => Node(key) switch
    {
        null => [],
        ListNode list => list.Items,
        var other => Wrong<Node[]>(key, other, "a list, such as [a, b]") ?? [],
    };

    /// <summary>A list of maps.</summary>
    public IEnumerable<MapReader> Sections(string key) => List(key).Select(item => Of(item, $"An item of {key}", problems));

    /// <summary>A list of single values. One value without brackets counts as a list of one.</summary>
    public IReadOnlyList<ScalarNode> Scalars(string key) => Node(key) is ScalarNode one
        ? [one]
        : [.. List(key).Select(item =>
            item as ScalarNode ?? Wrong<ScalarNode>($"An item of {key}", item, "a single value")).OfType<ScalarNode>()];

    /// <summary>Reports each key that no getter asked for, with the nearest known one.</summary>
    public void RejectUnknownKeys(Severity severity = Severity.Error)
    {
        foreach (var entry in map.Entries.Where(entry => !_known.Contains(entry.Key)))
        {
            var fix = Spelling.Nearest(entry.Key, _known) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"Remove it, or use one of: {string.Join(", ", _known.Order(StringComparer.Ordinal))}.";
            problems.Add(new(severity, entry.Place, "unknown-key", $"Unknown key {Printable.Quote(entry.Key)}.", fix));
        }
    }

    private T? Wrong<T>(string what, Node node, string expected)
    {
        problems.Error(node.Place, "wrong-value", $"{what} is {node.Describe()}.", $"Write {expected}.");
        return default;
    }
}
