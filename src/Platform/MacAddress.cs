using System.Buffers.Binary;
using System.Globalization;

namespace ZtpAppliance.Platform;

/// <summary>An Ethernet address, held in the low 48 bits of a number.</summary>
public readonly record struct MacAddress(ulong Value)
{
    public const int Length = 6;

    /// <summary>The address in exactly six bytes; null for any other length.</summary>
    public static MacAddress? From(ReadOnlySpan<byte> bytes) => bytes.Length == Length
        ? new MacAddress(((ulong)BinaryPrimitives.ReadUInt16BigEndian(bytes) << 32) | BinaryPrimitives.ReadUInt32BigEndian(bytes[2..]))
        : null;

    /// <summary>Reads <c>12:34:56:ab:cd:ef</c>, with dashes, dots or spaces too, <c>1234.56ab.cdef</c> or bare hex.</summary>
    public static MacAddress? Parse(string text)
    {
        var groups = text.Trim().Split(':', '-', '.', ' ');
        if (groups.Length is not (1 or 2 or 3 or 6))
        {
            return null;
        }

        var digits = 2 * Length / groups.Length;
        ulong value = 0;
        foreach (var group in groups)
        {
            // Only the six-group form is ever written without leading zeros.
            if ((group.Length != digits && !(digits == 2 && group.Length == 1))
                || !ulong.TryParse(group, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var part))
            {
                return null;
            }

            value = (value << (4 * digits)) | part;
        }

        return new MacAddress(value);
    }

    public void CopyTo(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt16BigEndian(destination, (ushort)(Value >> 32));
        BinaryPrimitives.WriteUInt32BigEndian(destination[2..], (uint)Value);
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[Length];
        CopyTo(bytes);
        return bytes;
    }

    public override string ToString() => string.Create((3 * Length) - 1, Value, static (text, value) =>
    {
        for (var i = text.Length - 1; i >= 0; i--)
        {
            (text[i], value) = i % 3 == 2 ? (':', value) : ("0123456789abcdef"[(int)(value & 0xf)], value >> 4);
        }
    });
}
