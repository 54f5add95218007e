namespace ZtpAppliance.Tftp.Wire;

/// <summary>An RRQ or a WRQ.</summary>
/// <param name="Mode">In lower case.</param>
public sealed record RequestPacket(Opcode Opcode, string Name, string Mode, TransferOptions Options)
{
    public const string Octet = "octet";
    public const string Netascii = "netascii";

    /// <summary>RFC 2347 allows 512 bytes; a request that fits an Ethernet frame is accepted all the same.</summary>
    public const int MaxLength = 1472;

    /// <summary>The request in a datagram; null if it holds none.</summary>
    public static RequestPacket? Parse(ReadOnlySpan<byte> bytes)
    {
        var packet = new Packet(bytes);
        return bytes.Length <= MaxLength
            && packet.Opcode is Opcode.Read or Opcode.Write
            && packet.Strings() is [{ Length: > 0 } name, var mode, .. var options]
            ? new(packet.Opcode, name, mode.ToLowerInvariant(), TransferOptions.Parse(options))
            : null;
    }

    public byte[] Encode() => Packet.OfStrings(Opcode, [Name, Mode, .. Options.Strings()]);
}
