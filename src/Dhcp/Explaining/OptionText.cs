using System.Globalization;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;

namespace ZtpAppliance.Dhcp.Explaining;

/// <summary>Option payloads for people to read.</summary>
internal static class OptionText
{
    /// <summary>Addresses and unsigned numbers as such, and anything else as <see cref="Plain"/>.</summary>
    public static string Of(ReadOnlyMemory<byte> data, OptionDefinition? definition)
    {
        var type = definition?.Fields is [var only] ? only : FieldType.Binary;
        var width = type switch
        {
            FieldType.UInt8 => 1,
            FieldType.UInt16 => 2,
            FieldType.UInt32 or FieldType.Ipv4Address => 4,
            FieldType.Ipv6Address => 16,
            _ => 0,
        };
        return width == 0 || data.Length % width != 0
            ? Plain(data.Span)
            : string.Join(", ", data.ToArray().Chunk(width).Select(item => type is FieldType.Ipv4Address or FieldType.Ipv6Address
                ? Address.From(item).ToString()
                : item.Aggregate(0u, (number, next) => (number << 8) | next).ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Text if it is printable ASCII, else hex.</summary>
    public static string Plain(ReadOnlySpan<byte> data) =>
        data.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? new Identifier(data).ToString() : Encoding.ASCII.GetString(data);
}
