using System.Globalization;
using System.Net;
using System.Text;

namespace ZtpAppliance.Dhcp.Expressions;

internal sealed class Constant(byte[] bytes) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet) => bytes;
}

/// <summary>A negative start counts from the end; a negative length takes what comes before the start.</summary>
internal sealed class Substring(Value source, int start, int length) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var whole = source.Of(packet);
        if (start < -whole.Length || start >= whole.Length)
        {
            return [];
        }

        var from = start < 0 ? whole.Length + start : start;
        return length < 0 ? whole[Math.Max(from + length, 0)..from] : whole.Slice(from, Math.Min(length, whole.Length - from));
    }
}

/// <summary>Fields count from 1, each byte of the delimiters is one, and empty fields count.</summary>
internal sealed class Split(Value source, Value delimiters, int field) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var whole = source.Of(packet);
        var marks = delimiters.Of(packet);
        if (marks.IsEmpty)
        {
            return whole;
        }

        var number = 0;
        foreach (var range in whole.SplitAny(marks))
        {
            if (++number == field)
            {
                return whole[range];
            }
        }

        return [];
    }
}

internal sealed class Concatenation(Value[] parts) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var joined = parts[0].Of(packet);
        foreach (var part in parts.AsSpan(1))
        {
            joined = packet.Scratch.Keep(joined, part.Of(packet));
        }

        return joined;
    }
}

internal sealed class IfElse(Condition test, Value then, Value otherwise) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet) => (test.Holds(packet) ? then : otherwise).Of(packet);
}

internal sealed class HexString(Value source, Value separator) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet) => Write(source.Of(packet), separator.Of(packet), packet.Scratch);

    public static ReadOnlySpan<byte> Write(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> between, Scratch scratch)
    {
        var step = 2 + between.Length;
        if (bytes.IsEmpty || !scratch.TryTake((long)step * bytes.Length, out var text))
        {
            return [];
        }

        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i].TryFormat(text[(i * step)..], out _, "x2", CultureInfo.InvariantCulture);
            between.CopyTo(text[((i * step) + 2)..]);
        }

        return text[..^between.Length];
    }
}

internal sealed class ChangeCase(Value source, bool upper) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var bytes = source.Of(packet);
        packet.Scratch.TryTake(bytes.Length, out var changed);
        for (var i = 0; i < changed.Length; i++)
        {
            var flip = upper ? char.IsAsciiLetterLower((char)bytes[i]) : char.IsAsciiLetterUpper((char)bytes[i]);
            changed[i] = (byte)(flip ? bytes[i] ^ ('a' - 'A') : bytes[i]);
        }

        return changed;
    }
}

internal sealed class AddressText(Value source) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var bytes = source.Of(packet);
        if (bytes.Length is not (4 or 16))
        {
            return bytes.IsEmpty ? [] : packet.Scratch.Fail();
        }

        Span<byte> text = stackalloc byte[48];
        new IPAddress(bytes).TryFormat(text, out var length);
        return packet.Scratch.Keep(text[..length]);
    }
}

internal sealed class IntegerText(Value source, int size, bool signed) : Value
{
    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        var bytes = source.Of(packet);
        if (bytes.Length != size)
        {
            return bytes.IsEmpty ? [] : packet.Scratch.Fail();
        }

        long number = signed ? (sbyte)bytes[0] : bytes[0];
        foreach (var next in bytes[1..])
        {
            number = (number << 8) | next;
        }

        Span<byte> text = stackalloc byte[12];
        number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        return packet.Scratch.Keep(text[..length]);
    }
}

/// <summary>What Kea gives as the <c>.text</c> of an option that is not a string: <c>type=077, len=002: 4e:56</c>.</summary>
internal sealed class Dump(PacketPart part, int code, int digits) : Value
{
    private readonly string _format = $"D{digits}";
    private readonly byte[] _start = Encoding.ASCII.GetBytes(
        $"type={code.ToString($"D{digits}", CultureInfo.InvariantCulture)}, len=");

    public override ReadOnlySpan<byte> Of(PacketView packet)
    {
        if (!part.TryRead(packet, out var payload))
        {
            return [];
        }

        Span<byte> length = stackalloc byte[12];
        payload.Length.TryFormat(length, out var written, _format, CultureInfo.InvariantCulture);
        ": "u8.CopyTo(length[written..]);
        var scratch = packet.Scratch;
        return scratch.Keep(scratch.Keep(_start, length[..(written + 2)]), HexString.Write(payload, ":"u8, scratch));
    }
}
