using System.Globalization;

namespace ZtpAppliance.Documents;

/// <summary>A value read from YAML or JSON that remembers where it was written. Trees are immutable.</summary>
public abstract record Node(Place Place)
{
    /// <summary>The deepest nesting that either reader accepts.</summary>
    public const int MaxDepth = 64;

    /// <summary>The most values in one document: room for 100,000 reservations with options of their own.</summary>
    public const int MaxValues = 2_000_000;

    /// <summary>The value as a message would name it.</summary>
    public string Describe() => this switch
    {
        MapNode => "a map",
        ListNode => "a list",
        ScalarNode { Kind: not ScalarKind.Null } scalar => Printable.Quote(scalar.Text),
        _ => "empty",
    };

    /// <summary>Stops a reader at the value that takes its document past a limit.</summary>
    internal static void CheckLimits(Place place, int depth, int values)
    {
        if (depth > MaxDepth)
        {
            throw new SyntaxException(place, $"Values are nested more than {MaxDepth} deep.", "Flatten them.");
        }

        if (values > MaxValues)
        {
            throw new SyntaxException(place, $"The document has more than {MaxValues} values.", "Check that it is the right file.");
        }
    }
}

/// <summary>What a scalar looks like. Its text is always kept as written, so <c>25.10</c> never becomes 25.1.</summary>
public enum ScalarKind
{
    String,
    Number,
    Boolean,
    Null,
}

public sealed record ScalarNode(Place Place, string Text, ScalarKind Kind = ScalarKind.String) : Node(Place)
{
    /// <summary>The value as a boolean, in any spelling that YAML has had; null if it is none.</summary>
    public bool? AsBoolean() => Text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public long? AsInteger() =>
        long.TryParse(Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) ? value : null;

    public double? AsNumber() =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}

public sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

/// <summary>A map in the order written. Readers refuse a repeated key.</summary>
public sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : Node(Place)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;
}

/// <param name="Place">Where the key is.</param>
public sealed record MapEntry(string Key, Place Place, Node Value);
