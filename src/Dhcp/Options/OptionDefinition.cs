using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>The types of Kea's <c>option-def</c>, and the encodings that only standard options have.</summary>
public enum FieldType
{
    Empty,
    Binary,
    Boolean,
    Int8,
    Int16,
    Int32,
    UInt8,
    UInt16,
    UInt32,
    Ipv4Address,
    Ipv6Address,
    Ipv6Prefix,
    Psid,
    String,
    Tuple,
    Fqdn,

    /// <summary>A tuple whose length has two bytes even in DHCPv4 (RFC 8572 8.3).</summary>
    WideTuple,

    /// <summary><c>destination/length - router</c> (RFC 3442).</summary>
    ClasslessRoute,
}

/// <summary>The name and layout of an option.</summary>
/// <param name="Fields">One type, or several for a record; none for an empty option.</param>
/// <param name="IsArray">The last field repeats.</param>
/// <param name="Encapsulates">The space whose options follow the fields.</param>
public sealed record OptionDefinition(
    Family Family, string Space, int Code, string Name, IReadOnlyList<FieldType> Fields, bool IsArray, string? Encapsulates)
{
    /// <summary>A built-in definition that a configuration may replace with its own.</summary>
    public bool IsFallback { get; init; }

    /// <summary>The bytes of the fields that always have the same length.</summary>
    internal int FixedLength => Fields.Sum(FieldTypes.FixedLength);

    /// <summary>The layout as messages show it.</summary>
    internal string Layout =>
        Fields.Count == 0 ? "empty" : string.Join(", ", Fields.Select(FieldTypes.Name)) + (IsArray ? " (one or more)" : "");
}

internal static class FieldTypes
{
    private static readonly string[] Names =
    [
        "empty", "binary", "boolean", "int8", "int16", "int32", "uint8", "uint16", "uint32", "ipv4-address", "ipv6-address",
        "ipv6-prefix", "psid", "string", "tuple", "fqdn", "wide-tuple", "route",
    ];

    /// <summary>The names that an <c>option-def</c> may use.</summary>
    public static string[] Configurable { get; } = Names[..(int)FieldType.WideTuple];

    public static string Name(FieldType type) => Names[(int)type];

    public static FieldType Parse(string name) => (FieldType)Array.IndexOf(Names, name);

    /// <summary>0 where the length varies.</summary>
    public static int FixedLength(FieldType type) => type switch
    {
        FieldType.Boolean or FieldType.Int8 or FieldType.UInt8 => 1,
        FieldType.Int16 or FieldType.UInt16 => 2,
        FieldType.Psid => 3,
        FieldType.Int32 or FieldType.UInt32 or FieldType.Ipv4Address => 4,
        FieldType.Ipv6Address => 16,
        _ => 0,
    };
}
