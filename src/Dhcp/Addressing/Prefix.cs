using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Addressing;

/// <summary>A network, such as 198.51.100.0/24. Host bits are cleared.</summary>
public readonly record struct Prefix
{
    public Prefix(Address address, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, address.Bits);
        Length = length;
        First = new(address.Family, address.Value & ~HostMask(address.Bits - length));
    }

    public Address First { get; }

    public int Length { get; }

    public Family Family => First.Family;

    public Address Last => First.Plus(HostMask(First.Bits - Length));

    /// <summary>The netmask, such as 255.255.255.0.</summary>
    public Address Mask => new(Family, ~HostMask(First.Bits - Length));

    public AddressRange Range => new(First, Last);

    /// <summary>Reads <c>address/length</c>; a bare address is a network of one. Null if it is neither.</summary>
    public static Prefix? TryParse(string text) =>
        IpText.Network(text) is { } network ? new Prefix(Address.From(network.BaseAddress), network.PrefixLength) : null;

    public static Prefix Parse(string text) => TryParse(text) ?? throw new FormatException($"'{text}' is not a prefix.");

    public bool Contains(Address address) => address.Family == Family && (address.Value & Mask.Value) == First.Value;

    public bool Contains(Prefix other) => other.Length >= Length && Contains(other.First);

    public bool Contains(AddressRange range) => Contains(range.First) && Contains(range.Last);

    public override string ToString() => $"{First}/{Length}";

    private static UInt128 HostMask(int bits) => bits == 128 ? UInt128.MaxValue : (UInt128.One << bits) - 1;
}
