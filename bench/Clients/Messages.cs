using System.Buffers.Binary;
using System.Net;
using System.Text.Unicode;

namespace ZtpAppliance.Clients;

/// <summary>A client's messages (RFC 2131 section 2). Its number is its transaction id, and gives its MAC address.</summary>
/// <param name="switches">Each client is a port of one of this many switches; 0 makes plain clients.</param>
/// <param name="ports">How many MAC addresses there are; 0 gives each client its own.</param>
internal sealed class Messages(IPAddress server, IPAddress relay, int switches, int ports)
{
    public const int Port = 67;
    public const byte Offer = 2;
    public const byte Ack = 5;

    private const int TransactionAt = 4;
    private const int YourAddressAt = 16;
    private const int RelayAt = 24;
    private const int MacAt = 28;
    private const int CookieAt = 236;
    private const int OptionsAt = 240;
    private const byte TypeCode = 53;

    private readonly byte[] _packet = new byte[320];
    private int _length;

    public byte[] Server { get; } = server.GetAddressBytes();

    public byte[] Relay { get; } = relay.GetAddressBytes();

    public static int ClientOf(ReadOnlySpan<byte> reply) => BinaryPrimitives.ReadInt32BigEndian(reply[TransactionAt..]);

    public static byte TypeOf(ReadOnlySpan<byte> reply)
    {
        var options = reply[OptionsAt..];
        while (options[0] != TypeCode)
        {
            options = options[(2 + options[1])..];
        }

        return options[2];
    }

    public ReadOnlySpan<byte> Discover(int client)
    {
        Begin(client, type: 1);
        return End();
    }

    public ReadOnlySpan<byte> Request(ReadOnlySpan<byte> offer)
    {
        Begin(ClientOf(offer), type: 3);
        Add(50, offer.Slice(YourAddressAt, 4));
        Add(54, Server);
        return End();
    }

    private void Begin(int client, byte type)
    {
        Array.Clear(_packet);
        (_packet[0], _packet[1], _packet[2], _packet[3], _packet[MacAt]) = (1, 1, 6, 1, 2);
        BinaryPrimitives.WriteInt32BigEndian(_packet.AsSpan(TransactionAt), client);
        BinaryPrimitives.WriteInt32BigEndian(_packet.AsSpan(MacAt + 2), ports == 0 ? client : client % ports);
        Relay.CopyTo(_packet, RelayAt);
        BinaryPrimitives.WriteInt32BigEndian(_packet.AsSpan(CookieAt), 0x63825363);
        _length = OptionsAt;
        Add(TypeCode, [type]);
        Add(55, [1, 3, 6, 7, 12, 15, 28, 66, 67]);
        if (switches == 0)
        {
            Add(61, [1, .. _packet.AsSpan(MacAt, 6)]);
            return;
        }

        Span<byte> identity = stackalloc byte[32];
        Utf8.TryWrite(identity, $"NVOS##Q3400_RA##SIM{1 + (client % switches):D6}", out var length);
        Add(61, identity[..length]);
        Add(77, "NVOS-ZTP"u8);
    }

    private void Add(byte code, ReadOnlySpan<byte> value)
    {
        (_packet[_length], _packet[_length + 1]) = (code, (byte)value.Length);
        value.CopyTo(_packet.AsSpan(_length + 2));
        _length += 2 + value.Length;
    }

    private byte[] End()
    {
        _packet[_length] = 255;
        return _packet;
    }
}
