using System.Globalization;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>An option's payload, or why there is none.</summary>
/// <param name="Unused">How many values at the end the definition has no place for.</param>
internal readonly record struct Encoded(byte[] Payload, string? Fault = null, int Unused = 0);

/// <summary>Turns the comma-separated text of <c>option-data</c> into bytes.</summary>
internal static class OptionEncoder
{
    private const int LongestLabel = 63;
    private const int LongestName = 255;

    public static Encoded Encode(OptionDefinition definition, string text)
    {
        var values = Split(text);
        var fields = definition.Fields;
        if (values.Count < fields.Count)
        {
            return new([], $"it has {values.Count} of the {fields.Count} values that are needed");
        }

        var used = definition.IsArray ? values.Count : fields.Count;
        List<byte> payload = [];
        for (var i = 0; i < used; i++)
        {
            var type = fields[Math.Min(i, fields.Count - 1)];
            if (Field(type, values[i], definition.Family) is not { } bytes)
            {
                return new([], $"{Printable.Quote(values[i])} is not a valid {FieldTypes.Name(type)}");
            }

            payload.AddRange(bytes);
        }

        return new([.. payload], Unused: values.Count - used);
    }

    /// <summary>Whether bytes given in hex have a length that the definition allows.</summary>
    public static bool Fits(OptionDefinition definition, int length) => definition switch
    {
        { IsArray: true, Fields: [var only] } when FieldTypes.FixedLength(only) is > 0 and var size => length % size == 0,
        { Fields: [FieldType.String or FieldType.Fqdn] } => length > 0,
        _ => length >= definition.FixedLength,
    };

    // As in Kea, a backslash escapes only a comma or a backslash, and empty values vanish.
    private static List<string> Split(string text)
    {
        List<string> values = [];
        var value = new StringBuilder();
        for (var i = 0; i <= text.Length; i++)
        {
            if (i < text.Length && text[i] != ',')
            {
                value.Append(text.AsSpan(i) is ['\\', ',' or '\\', ..] ? text[++i] : text[i]);
                continue;
            }

            if (value.ToString().Trim() is { Length: > 0 } trimmed)
            {
                values.Add(trimmed);
            }

            value.Clear();
        }

        return values;
    }

    private static byte[]? Field(FieldType type, string text, Family family) => type switch
    {
        FieldType.Binary => HexText.Parse(text),
        FieldType.Boolean => text.ToUpperInvariant() switch { "TRUE" or "1" => [1], "FALSE" or "0" => [0], _ => null },
        FieldType.Int8 or FieldType.Int16 or FieldType.Int32 => Integer(text, FieldTypes.FixedLength(type), signed: true),
        FieldType.UInt8 or FieldType.UInt16 or FieldType.UInt32 => Integer(text, FieldTypes.FixedLength(type), signed: false),
        FieldType.Ipv4Address => Address.TryParse(text) is { Family: Family.V4 } address ? address.ToBytes() : null,
        FieldType.Ipv6Address => Address.TryParse(text) is { Family: Family.V6 } address ? address.ToBytes() : null,
        FieldType.Ipv6Prefix => PackedPrefix(text, Family.V6),
        FieldType.Psid => Psid(text),
        FieldType.Tuple => Tuple(text, family == Family.V4 ? 1 : 2),
        FieldType.WideTuple => Tuple(text, 2),
        FieldType.Fqdn => DomainName(text),
        FieldType.ClasslessRoute => Route(text),
        _ => Encoding.UTF8.GetBytes(text),
    };

    private static byte[]? Integer(string text, int size, bool signed)
    {
        var range = 1L << (8 * size);
        var (min, max) = signed ? (-range / 2, (range / 2) - 1) : (0, range - 1);
        var hex = text is ['0', 'x' or 'X', .. var digits] ? digits : text;
        var parsed = long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            || (long.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out value) && value >= 0);
        return parsed && value >= min && value <= max ? BigEndian(value, size) : null;
    }

    private static byte[] BigEndian(long value, int size) =>
        [.. Enumerable.Range(1, size).Select(i => (byte)(value >> (8 * (size - i))))];

    private static byte[]? PackedPrefix(string text, Family family) =>
        text.Contains('/', StringComparison.Ordinal) && Prefix.TryParse(text) is { } prefix && prefix.Family == family
            ? [(byte)prefix.Length, .. prefix.First.ToBytes()[..((prefix.Length + 7) / 8)]]
            : null;

    // RFC 7618 9: the length, then the PSID at the left of 16 bits.
    private static byte[]? Psid(string text) =>
        text.Split('/') is [var left, var right] && ushort.TryParse(left, out var psid) && byte.TryParse(right, out var length)
        && length <= 16 && psid < 1 << length
            ? [length, .. BigEndian(psid << (16 - length), 2)]
            : null;

    private static byte[]? Tuple(string text, int lengthSize) =>
        Encoding.UTF8.GetBytes(text) is var bytes && bytes.Length < 1 << (8 * lengthSize)
            ? [.. BigEndian(bytes.Length, lengthSize), .. bytes]
            : null;

    // RFC 1035 3.1, without compression.
    private static byte[]? DomainName(string text)
    {
        List<byte> name = [];
        foreach (var label in text == "." ? [] : (text.EndsWith('.') ? text[..^1] : text).Split('.').Select(Encoding.UTF8.GetBytes))
        {
            if (label.Length is 0 or > LongestLabel)
            {
                return null;
            }

            name.AddRange([(byte)label.Length, .. label]);
        }

        return name.Count < LongestName ? [.. name, 0] : null;
    }

    private static byte[]? Route(string text) =>
        text.Split('-') is [var destination, var router] && PackedPrefix(destination, Family.V4) is { } packed
        && Address.TryParse(router) is { Family: Family.V4 } address
            ? [.. packed, .. address.ToBytes()]
            : null;
}
