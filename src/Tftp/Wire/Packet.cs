using System.Buffers.Binary;
using System.Text;

namespace ZtpAppliance.Tftp.Wire;

public enum Opcode
{
    None = 0,
    Read = 1,
    Write = 2,
    Data = 3,
    Ack = 4,
    Error = 5,
    OptionAck = 6,
}

/// <summary>A view of a datagram. DATA, ACK and ERROR share one shape: opcode, number, body (RFC 1350 section 5).</summary>
public readonly ref struct Packet(ReadOnlySpan<byte> bytes)
{
    public const int HeaderLength = 4;
    public const int DefaultBlockSize = 512;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    /// <summary><see cref="Opcode.None"/> when the datagram is too short to be a packet; the other members then do not apply.</summary>
    public Opcode Opcode => _bytes.Length < HeaderLength ? Opcode.None : (Opcode)BinaryPrimitives.ReadUInt16BigEndian(_bytes);

    /// <summary>The block number, or the error code.</summary>
    public ushort Number => BinaryPrimitives.ReadUInt16BigEndian(_bytes[2..]);

    public ReadOnlySpan<byte> Body => _bytes[HeaderLength..];

    public string ErrorText => Encoding.UTF8.GetString(Body.TrimEnd((byte)0));

    /// <summary>The zero-terminated strings after the opcode of a request or an OACK. An unterminated tail is left out.</summary>
    public string[] Strings() => Encoding.UTF8.GetString(_bytes[2..]).Split('\0')[..^1];

    public static void WriteHeader(Span<byte> destination, Opcode opcode, ushort number) =>
        BinaryPrimitives.WriteUInt32BigEndian(destination, ((uint)opcode << 16) | number);

    public static byte[] OfStrings(Opcode opcode, IEnumerable<string> strings) =>
        [0, (byte)opcode, .. Encoding.UTF8.GetBytes(string.Concat(strings.Select(text => text + '\0')))];

    /// <summary>An ERROR whose text is printable ASCII and fits the buffer of a client that negotiated nothing.</summary>
    public static byte[] Error(TftpError error, string text) =>
    [
        0, (byte)Opcode.Error, 0, (byte)error,
        .. text.Take(DefaultBlockSize - 1).Select(c => (byte)(c is >= ' ' and <= '~' ? c : '?')), 0,
    ];
}
