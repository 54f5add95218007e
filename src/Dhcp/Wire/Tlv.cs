using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>
/// Runs of code, length and value: DHCPv4 sub-options, with one byte for each number, and all of DHCPv6, with two.
/// </summary>
public static class Tlv
{
    /// <summary>Adds each option of the run to a list. False if the last one is cut short.</summary>
    public static bool TryRead(Family family, ReadOnlyMemory<byte> run, OptionList into)
    {
        while (TryTake(family, ref run, out var option))
        {
            into.Add(option.Code, option.Data);
        }

        return run.IsEmpty;
    }

    /// <summary>The payload of the first option with this code; null if the run has none before it ends or breaks.</summary>
    public static ReadOnlyMemory<byte>? Find(Family family, ReadOnlyMemory<byte> run, int code)
    {
        while (TryTake(family, ref run, out var option))
        {
            if (option.Code == code)
            {
                return option.Data;
            }
        }

        return null;
    }

    /// <summary>The options as one run, after <paramref name="reserve"/> zero bytes for the caller's own fields.</summary>
    public static byte[] Write(Family family, OptionList options, int reserve = 0)
    {
        var header = HeaderLength(family);
        var length = reserve;
        foreach (var option in options.Span)
        {
            length += header + option.Data.Length;
        }

        var run = new byte[length];
        var rest = run.AsSpan(reserve);
        foreach (var (code, data) in options.Span)
        {
            if (family == Family.V4)
            {
                (rest[0], rest[1]) = (checked((byte)code), checked((byte)data.Length));
            }
            else
            {
                BinaryPrimitives.WriteUInt16BigEndian(rest, checked((ushort)code));
                BinaryPrimitives.WriteUInt16BigEndian(rest[2..], checked((ushort)data.Length));
            }

            data.Span.CopyTo(rest[header..]);
            rest = rest[(header + data.Length)..];
        }

        return run;
    }

    private static int HeaderLength(Family family) => family == Family.V4 ? 2 : 4;

    /// <summary>Takes the first option off a run. False if the run is empty or that option is cut short.</summary>
    internal static bool TryTake(Family family, ref ReadOnlyMemory<byte> run, out RawOption option)
    {
        option = default;
        var header = HeaderLength(family);
        var bytes = run.Span;
        if (bytes.Length < header)
        {
            return false;
        }

        var (code, length) = family == Family.V4
            ? (bytes[0], bytes[1])
            : (BinaryPrimitives.ReadUInt16BigEndian(bytes), BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]));
        if (bytes.Length < header + length)
        {
            return false;
        }

        option = new(code, run.Slice(header, length));
        run = run[(header + length)..];
        return true;
    }
}
