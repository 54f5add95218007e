using CsCheck;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Wire;

public sealed class Codec4Tests
{
    private static readonly Gen<Message4> Messages =
        from numbers in Gen.UInt.Array[6]
        from hardware in Gen.Byte.Array[0, 16]
        from name in Gen.OneOf(Gen.Const(Array.Empty<byte>()), Gen.Byte[1, 255].Array[1, 64])
        from file in Gen.OneOf(Gen.Const(Array.Empty<byte>()), Gen.Byte[1, 255].Array[1, 128])
        from options in Gen.Dictionary(Gen.Int[54, 254], Gen.OneOf(Gen.Byte.Array[0, 40], Gen.Byte.Array[0, 600]))[0, 8]
        select Build(numbers, hardware, name, file, options);

    [Fact]
    public void What_is_written_reads_back_the_same() => Seeded.Check(Messages, message =>
    {
        var read = V4(Codec4.Encode(message, int.MaxValue));
        Assert.Equal(Header(message), Header(read));
        Assert.Equal(Values(message), Values(read));
    });

    [Fact]
    public void Under_any_size_limit_each_option_arrives_whole_or_is_reported_left_out() =>
        Seeded.Check(Gen.Select(Messages, Gen.Int[Codec4.MinLength, 900]), sample =>
        {
            var (message, limit) = sample;
            List<int> leftOut = [];
            var packet = Codec4.Encode(message, limit, leftOut);
            Assert.InRange(packet.Length, Codec4.MinLength, limit);
            Assert.Equal(Header(message), Header(V4(packet)));
            Assert.Equal(Values(message).Where(option => !leftOut.Contains(option.Code)), Values(V4(packet)));
        });

    [Fact]
    public void A_damaged_packet_is_read_or_refused_with_a_reason() =>
        Seeded.Check(Messages.SelectMany(message => Seeded.Damaged(Codec4.Encode(message, Codec4.SafeLength))), packet =>
            Assert.True(Codec4.TryParse(packet, out _, out var fault) || fault.Length > 0));

    [Theory]
    [InlineData(255, new[] { 255 })]
    [InlineData(256, new[] { 255, 1 })]
    public void A_value_is_split_only_beyond_255_bytes(int length, int[] parts)
    {
        var packet = Codec4.Encode(new() { Options = { { 67, new byte[length] } } });
        List<int> found = [];
        for (var at = 240; packet[at] == 67; at += 2 + packet[at + 1])
        {
            found.Add(packet[at + 1]);
        }

        Assert.Equal(parts, found);
    }

    [Fact]
    public void Parts_are_joined_from_options_then_file_then_sname()
    {
        var packet = WithOptions("34 01 03  0c 01 61  35 01 01  0c 01 62  ff");
        Hex("0c 01 63 ff").CopyTo(packet, 108);
        Hex("0c 01 64 ff").CopyTo(packet, 44);

        var message = V4(packet);

        Assert.Equal("abcd", message.Options.Text(Code4.Hostname));
        Assert.Equal((0, 0), (message.BootFile.Length, message.ServerName.Length));
    }

    [Fact]
    public void A_short_message_is_padded_to_300_bytes() => Assert.Equal(300, Codec4.Encode(new Client4(1).Discover()).Length);

    [Theory]
    [InlineData("35 01 01  0c 05 61", "runs past")]
    [InlineData("35 01 01  0c", "runs past")]
    [InlineData("35 02 01 01 ff", "message type")]
    [InlineData("35 00 ff", "message type")]
    public void A_malformed_option_is_named(string options, string expected)
    {
        Assert.False(Codec4.TryParse(WithOptions(options), out _, out var fault));
        Assert.Contains(expected, fault, StringComparison.Ordinal);
    }

    private static byte[] WithOptions(string hex) => [.. Codec4.Encode(new())[..240], .. Hex(hex)];

    private static string Header(Message4 m) =>
        $"{m.IsReply} {m.TransactionId} {m.Flags} {m.Seconds} {m.ClientAddress} {m.YourAddress} {m.NextServer} {m.RelayAddress} "
        + $"{new Identifier(m.HardwareAddress.Span)} {new Identifier(m.ServerName.Span)} {new Identifier(m.BootFile.Span)}";

    private static (int Code, Identifier Data)[] Values(Message4 message) =>
        [.. message.Options.OrderBy(option => option.Code).Select(option => (option.Code, new Identifier(option.Data.Span)))];

    private static Message4 Build(uint[] numbers, byte[] hardware, byte[] name, byte[] file, Dictionary<int, byte[]> options)
    {
        var message = new Message4
        {
            Type = MessageType4.Offer,
            IsReply = numbers[0] % 2 == 0,
            TransactionId = numbers[0],
            Flags = (ushort)numbers[1],
            Seconds = (ushort)(numbers[1] >> 16),
            ClientAddress = Address.V4(numbers[2]),
            YourAddress = Address.V4(numbers[3]),
            NextServer = Address.V4(numbers[4]),
            RelayAddress = Address.V4(numbers[5]),
            HardwareAddress = hardware,
            ServerName = name,
            BootFile = file,
        };
        foreach (var (code, data) in options)
        {
            message.Options.Add(code, data);
        }

        return message;
    }
}
