namespace ZtpAppliance.Dhcp.Wire;

/// <summary>Lays DHCPv4 options out over the options, file and sname fields (RFC 2131 section 4.1, RFC 3396).</summary>
internal static class OptionPacker
{
    private const int MaxPart = 255;
    private const int PartHeader = 2;
    private const int OverloadLength = PartHeader + 1;

    /// <summary>The bytes that the options and their End take in one field.</summary>
    public static int Measure(OptionList options)
    {
        var length = 1;
        foreach (var option in options.Span)
        {
            length += Measure(option.Data.Length);
        }

        return length;
    }

    public static void Pack(Message4 message, Span<byte> packet, bool overload, ICollection<int>? leftOut)
    {
        // Option 82 goes last and never into an overloaded field (RFC 3046 sections 2.1 and 2.2), so its room is set aside.
        var agent = message.Options.Find(Code4.RelayAgentInformation);
        var room = packet.Length - Codec4.OptionsAt - 1 - (overload ? OverloadLength : 0);
        if (agent is { } tooLong && Measure(tooLong.Length) > room - Measure(1))
        {
            leftOut?.Add(Code4.RelayAgentInformation);
            agent = null;
        }

        Span<Field> fields =
        [
            new(Codec4.OptionsAt, room - (agent is { } kept ? Measure(kept.Length) : 0)),
            new(Codec4.BootFileAt, overload && message.BootFile.IsEmpty ? Codec4.CookieAt - Codec4.BootFileAt - 1 : 0),
            new(Codec4.ServerNameAt, overload && message.ServerName.IsEmpty ? Codec4.BootFileAt - Codec4.ServerNameAt - 1 : 0),
        ];
        foreach (var (code, data) in message.Options.Span)
        {
            if (code != Code4.RelayAgentInformation && !TryPlace(packet, fields, code, data.Span))
            {
                leftOut?.Add(code);
            }
        }

        var overloaded = (byte)(Close(packet, fields[1], Codec4.BootFileAt, Codec4.OverloadsBootFile)
            | Close(packet, fields[2], Codec4.ServerNameAt, Codec4.OverloadsServerName));
        var tail = new Field(fields[0].At, packet.Length - fields[0].At);
        if (overloaded != 0)
        {
            tail.Write(packet, Code4.Overload, [overloaded]);
        }

        if (agent is { } last)
        {
            tail.Write(packet, Code4.RelayAgentInformation, last.Span);
        }

        packet[tail.At] = Code4.End;
    }

    private static int Measure(int length) => length + (PartHeader * Math.Max(1, (length + MaxPart - 1) / MaxPart));

    private static bool TryPlace(Span<byte> packet, scoped Span<Field> fields, int code, ReadOnlySpan<byte> data)
    {
        // Many clients do not join parts, so a value is spread over fields only when none can take it whole.
        var capacity = 0;
        foreach (ref var field in fields)
        {
            if (Measure(data.Length) <= field.Room)
            {
                field.Write(packet, code, data);
                return true;
            }

            capacity += field.Capacity;
        }

        if (data.IsEmpty || capacity < data.Length)
        {
            return false;
        }

        foreach (ref var field in fields)
        {
            if (Math.Min(field.Capacity, data.Length) is > 0 and var share)
            {
                field.Write(packet, code, data[..share]);
                data = data[share..];
            }
        }

        return true;
    }

    private static byte Close(Span<byte> packet, Field field, int start, byte flag)
    {
        if (field.At == start)
        {
            return 0;
        }

        packet[field.At] = Code4.End;
        return flag;
    }

    private record struct Field(int At, int Room)
    {
        /// <summary>The most bytes of one value that still fit.</summary>
        public readonly int Capacity =>
            (Room / (PartHeader + MaxPart) * MaxPart) + Math.Max(0, (Room % (PartHeader + MaxPart)) - PartHeader);

        public void Write(Span<byte> packet, int code, scoped ReadOnlySpan<byte> data)
        {
            do
            {
                var part = data[..Math.Min(data.Length, MaxPart)];
                (packet[At], packet[At + 1]) = (checked((byte)code), (byte)part.Length);
                part.CopyTo(packet[(At + PartHeader)..]);
                At += PartHeader + part.Length;
                Room -= PartHeader + part.Length;
                data = data[part.Length..];
            }
            while (!data.IsEmpty);
        }
    }
}
