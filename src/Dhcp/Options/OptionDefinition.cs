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

    /// <summary>A name that may point back into earlier ones (RFC 3397 2).</summary>
    CompressedFqdn,

    /// <summary><c>destination/length - router</c> (RFC 3442).</summary>
    ClasslessRoute,
}

/// <summary>The name and layout of an option.</summary>
/// <param name="Fields">One type, or several for a record; none for an empty option.</param>
/// <param name="IsArray">The last field repeats.</param>
/// <param name="Encapsulates">The space whose options follow the fields.</param>
public sealed record OptionDefinition(
    Family Family, string Space, int Code, string Name, IReadOnlyList<FieldType> Fields, bool IsArray = false, string? Encapsulates = null);
