using CsCheck;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Tests.Differential;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Wire;

public sealed class Codec6Tests
{
    private static readonly Gen<Address> Addresses = Gen.Byte.Array[16].Select(bytes => Address.From(bytes));

    private static readonly Gen<RawOption[]> Options =
        Gen.Select(Gen.Int[40, ushort.MaxValue], Gen.Byte.Array[0, 300], (code, data) => new RawOption(code, data)).Array[0, 4];

    private static readonly Gen<IdentityAssociation> Associations =
        from code in Gen.Bool.Select(isPrefix => isPrefix ? Code6.IaPd : Code6.IaNa)
        from numbers in Gen.UInt.Array[3]
        from entries in Gen.Select(Addresses, Gen.UInt, Gen.UInt, Gen.Byte[0, 128]).Array[0, 3]
        select new IdentityAssociation(code, numbers[0])
        {
            T1 = numbers[1],
            T2 = numbers[2],
            Entries = [.. entries.Select(e => new IaEntry(e.Item1, e.Item2, e.Item3, code == Code6.IaPd ? e.Item4 : (byte)128))],
            Status = new(StatusCode.NoBinding, "text"),
        };

    private static readonly Gen<Client6> Clients =
        from wants in Associations.Array[0, 3]
        from options in Options
        from relays in Gen.Select(Gen.Byte, Addresses, Addresses, Gen.Byte.Array[0, 20]).Array[0, 4]
        select new Client6(1)
        {
            Wants = wants,
            Options = options,
            Relays = [.. relays.Select(r => new Relay6(r.Item1, r.Item2, r.Item3) { Options = { { Code6.InterfaceId, r.Item4 } } })],
        };

    [Fact]
    public void What_is_written_reads_back_the_same() => Seeded.Check(Gen.Select(Clients, Gen.Byte[1, 8]), sample =>
    {
        var message = sample.Item1.Message((MessageType6)sample.Item2);
        var read = V6(Codec6.Encode(message));
        Assert.Equal((message.TransactionId, Summary.Of(message)), (read.TransactionId, Summary.Of(read)));
        Assert.Equal(sample.Item1.Wants.Select(Fields), read.ReadAssociations().Select(Fields));
    });

    [Fact]
    public void A_damaged_packet_is_read_or_refused_with_a_reason() =>
        Seeded.Check(Clients.SelectMany(client => Seeded.Damaged(Codec6.Encode(client.Solicit()))), packet =>
            Assert.True(Codec6.TryParse(packet, out _, out var fault) || fault.Length > 0));

    [Theory]
    [InlineData(Codec6.MaxRelays, true)]
    [InlineData(Codec6.MaxRelays + 1, false)]
    public void Nesting_is_limited(int depth, bool isRead)
    {
        var client = Enumerable.Range(0, depth).Aggregate(new Client6(1), (inner, _) => inner.Behind("2001:db8::1"));
        Assert.Equal(isRead, Codec6.TryParse(Codec6.Encode(client.Solicit()), out _, out _));
    }

    [Theory]
    [InlineData("01 00", "shorter")]
    [InlineData("01 000001 0001 0005 00", "runs past")]
    [InlineData("01 000001 0003 0004 00000001", "IA option")]
    [InlineData("0c 00 00", "relay header")]
    [InlineData("0c 00 00000000000000000000000000000000 00000000000000000000000000000000", "holds no message")]
    public void A_malformed_packet_is_named(string packet, string expected)
    {
        Assert.False(Codec6.TryParse(Hex(packet), out _, out var fault));
        Assert.Contains(expected, fault, StringComparison.Ordinal);
    }

    private static string Fields(IdentityAssociation ia) =>
        $"{ia.Code} {ia.Iaid} {ia.T1} {ia.T2} {ia.Status} {string.Join(' ', ia.Entries.Select(entry => entry with { Options = default }))}";
}
