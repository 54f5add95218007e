namespace ZtpAppliance.Dhcp.Addressing;

/// <summary>The addresses from <paramref name="First"/> to <paramref name="Last"/>, both included and of one family.</summary>
public readonly record struct AddressRange(Address First, Address Last)
{
    /// <summary>How many addresses it holds. All of IPv6 is one more than the type can say, and counts as its maximum.</summary>
    public UInt128 Count => UInt128.Max(Last.Value - First.Value, Last.Value - First.Value + 1);

    /// <summary>Reads <c>A-B</c>, <c>A - B</c> or a prefix. Null if it is none of them, mixes families or runs backwards.</summary>
    public static AddressRange? TryParse(string text) => text.Split('-') switch
    {
        [var prefix] when prefix.Contains('/', StringComparison.Ordinal) => Prefix.TryParse(prefix)?.Range,
        [var from, var to] when Address.TryParse(from) is { } first && Address.TryParse(to) is { } last
            && first.Family == last.Family && first <= last => new AddressRange(first, last),
        _ => null,
    };

    public bool Contains(Address address) => First <= address && address <= Last;

    public bool Overlaps(AddressRange other) => First <= other.Last && other.First <= Last;

    public override string ToString() => $"{First}-{Last}";
}
