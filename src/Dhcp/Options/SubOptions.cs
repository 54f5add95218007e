using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>Options inside an option: a code and a length of one byte each in DHCPv4, and of two each in DHCPv6.</summary>
internal static class SubOptions
{
    public static int LongestPayload(Family family) => family == Family.V4 ? byte.MaxValue : ushort.MaxValue;

    public static void Append(List<byte> container, Family family, int code, ReadOnlySpan<byte> payload)
    {
        container.AddRange(family == Family.V4
            ? [(byte)code, (byte)payload.Length]
            : (ReadOnlySpan<byte>)[(byte)(code >> 8), (byte)code, (byte)(payload.Length >> 8), (byte)payload.Length]);
        container.AddRange(payload);
    }

    /// <summary>Takes the first sub-option off the front; false at the end, or if it is cut short.</summary>
    public static bool TryTake(scoped ref ReadOnlySpan<byte> rest, Family family, out int code, out ReadOnlySpan<byte> payload)
    {
        var header = family == Family.V4 ? 2 : 4;
        payload = [];
        code = 0;
        if (rest.Length < header)
        {
            return false;
        }

        code = family == Family.V4 ? rest[0] : BinaryPrimitives.ReadUInt16BigEndian(rest);
        var end = header + (family == Family.V4 ? rest[1] : BinaryPrimitives.ReadUInt16BigEndian(rest[2..]));
        if (end > rest.Length)
        {
            return false;
        }

        payload = rest[header..end];
        rest = rest[end..];
        return true;
    }

    /// <summary>The container with this sub-option set, in order of code, or without it if the payload is null.</summary>
    public static byte[] Replace(ReadOnlySpan<byte> container, Family family, int replaced, byte[]? payload)
    {
        List<byte> before = [], after = [];
        while (TryTake(ref container, family, out var code, out var other))
        {
            if (code != replaced)
            {
                Append(code < replaced ? before : after, family, code, other);
            }
        }

        if (payload is not null)
        {
            Append(before, family, replaced, payload);
        }

        return [.. before, .. after];
    }

    public static bool TryFind(ReadOnlySpan<byte> container, Family family, int wanted, out ReadOnlySpan<byte> payload)
    {
        while (TryTake(ref container, family, out var code, out payload))
        {
            if (code == wanted)
            {
                return true;
            }
        }

        return false;
    }
}
