using CsCheck;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Tests;

public sealed class CodecTests
{
    private static readonly Gen<long?> Value = Gen.Long[0, long.MaxValue].Nullable();

    [Fact]
    public void A_request_survives_encoding() => Seeded.Check(
        Gen.Select(
            Gen.String[Gen.Char['\u0001', '\u07ff'], 1, 200],
            Gen.Select(Value, Value, Value, Value, (a, b, c, d) => new TransferOptions(a, b, c, d)),
            (name, options) => new RequestPacket(Opcode.Read, name, RequestPacket.Octet, options)),
        request => Assert.Equal(request, RequestPacket.Parse(request.Encode())));

    [Fact]
    public void Any_bytes_are_a_request_with_a_name_or_nothing() => Seeded.Check(
        Gen.OneOf(Gen.Byte[0, 2], Gen.Byte).Array[0, 60],
        bytes => Assert.All([bytes, [0, 1, .. bytes]], (byte[] datagram) => Assert.NotEqual("", RequestPacket.Parse(datagram)?.Name)));

    [Fact]
    public void Modes_and_option_names_ignore_case_and_what_cannot_be_read_is_skipped() => Assert.Equal(
        new RequestPacket(Opcode.Read, "A", "octet", new(BlockSize: 1024)),
        RequestPacket.Parse("\0\u0001A\0OCTET\0tsize\0-1\0multicast\0\0BlkSize\01024\0blksize\09\0timeout\05"u8));

    [Theory]
    [InlineData("")]
    [InlineData("\0\u0001name")]
    [InlineData("\0\u0001name\0octet")]
    [InlineData("\0\u0001\0octet\0")]
    [InlineData("\0\u0004name\0octet\0")]
    public void A_broken_request_is_none(string text) => Assert.Null(RequestPacket.Parse(System.Text.Encoding.ASCII.GetBytes(text)));

    [Fact]
    public void An_error_is_plain_text_that_fits_one_block()
    {
        var error = Packet.Error(TftpError.FileNotFound, "a\0\u001bé" + new string('x', 600));
        Assert.Equal(516, error.Length);
        Assert.Equal("\0\u0005\0\u0001a???x"u8.ToArray(), error[..9]);
        Assert.Equal(0, error[^1]);
    }
}
