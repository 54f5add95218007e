using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>The DHCP seeds, made by our own encoders.</summary>
internal static class Packets
{
    private const string Identity = "NVOS##Q3400_RA##MT2412X00101";

    public static Identifier ServerDuid => Duid.LinkLayer(new(0x02_00_00_00_ff_01));

    private static RawOption[] Everything4 =>
    [
        Hex(55, "01030607 0c0f2b42 43777d79"), Text(12, "host one"), Hex(57, "0240"), Text(60, "PXEClient"), Hex(61, "01020000000002"),
        Hex(81, "050000 0161 0474657374 00"), Hex(93, "0007"), Hex(51, "00000e10"), Hex(124, "00001be0 03 026162"),
        Hex(125, "00001be0 04 01020102"), Hex(43, "0102abcd"), Hex(82, "0104 73777037 0205 6f6f622d31 0504 cb007101"),
    ];

    private static RawOption[] Everything6 =>
    [
        Hex(6, "0011 0017 0018 0020 0027 003b 0052"), Hex(8, "0000"), Hex(15, "0008 4e564f532d5a5450"), Hex(16, "00001be0 0002 6162"),
        Hex(17, "00001be0 0001 0002 0102"), Hex(39, "01 0161 0474657374 00"),
    ];

    public static Arrival ArrivalOf(Family family, bool isUnicast)
    {
        var ours = Address.Parse(family == Family.V4 ? "198.51.100.1" : "2001:db8::1");
        var link = new Link("eth0", 2, [ours]);
        return (family, isUnicast) switch
        {
            (Family.V4, true) => new(link, Address.Parse("198.51.100.100"), 68, ours),
            (Family.V4, false) => new(link, Address.Parse("0.0.0.0"), 68, Address.Broadcast),
            (_, true) => new(link, Address.Parse("2001:db8::2"), 547, ours),
            (_, false) => new(link, Address.Parse("fe80::2"), 546, Message6.AllAgents),
        };
    }

    public static IEnumerable<byte[]> Conversations4()
    {
        RawOption[] nvos = [Text(61, Identity), Text(77, "NVOS-ZTP"), Hex(55, "01030742 43ef")];
        var (server, pooled) = (Hex(54, "c6336401"), Hex(50, "c6336464"));
        yield return Join(0, Packet4(MessageType4.Discover, nvos), Packet4(MessageType4.Request, [.. nvos, server, Hex(50, "c633640b")]));
        yield return Join(0, Packet4(MessageType4.Request, [server, pooled]), Packet4(MessageType4.Decline, [server, pooled]));
        yield return Join(1, Packet4(MessageType4.Request, [], own: "198.51.100.100"),
            Packet4(MessageType4.Release, [server], own: "198.51.100.100"),
            Packet4(MessageType4.Inform, [Hex(55, "0103")], own: "198.51.100.100"));
        yield return Join(1, Relayed4());
        yield return Join(0, Packet4(MessageType4.Discover, [Hex(118, "c6336400"), Hex(80, ""), Text(77, "spare")]));
    }

    public static IEnumerable<byte[]> Conversations6()
    {
        var server = new RawOption(Code6.ServerId, ServerDuid.Memory);
        var address = Hex(3, "00000001 00000000 00000000 0005 0018 20010db8000000000000000000000100 00000000 00000000");
        var prefix = Hex(25, "00000002 00000000 00000000 001a 0019 00000000 00000000 38 20010db8800000000000000000000000");
        yield return Join(0, Packet6(MessageType6.Solicit, [address, prefix, Hex(14, ""), Text(16, Identity)]));
        yield return Join(0, Packet6(MessageType6.InformationRequest, Everything6), Packet6(MessageType6.Confirm, [address]));
        yield return Join(1, Relayed6());
        foreach (var type in (MessageType6[])[MessageType6.Renew, MessageType6.Rebind, MessageType6.Release, MessageType6.Decline])
        {
            yield return Join(0, Packet6(MessageType6.Request, [server, address, prefix]),
                Packet6(type, type == MessageType6.Rebind ? [address, prefix] : [server, address, prefix]));
        }
    }

    public static byte[] Relayed4() => Packet4(MessageType4.Discover, Everything4, relay: "203.0.113.1");

    public static byte[] Relayed6() => Packet6(
        MessageType6.Solicit,
        [.. Everything6, Hex(3, "00000001 00000000 00000000")],
        Relay(1, "::", Hex(135, "0000")),
        Relay(
            0,
            "2001:db8:1::1",
            Text(18, "swp7"),
            Hex(37, "00001be0 6f6f622d31"),
            Hex(79, "0001 123456abcd01"),
            Hex(66, "0041 0003 016100")));

    private static byte[] Packet4(MessageType4 type, RawOption[] options, string own = "0.0.0.0", string relay = "0.0.0.0")
    {
        var message = new Message4
        {
            Type = type,
            HardwareAddress = Convert.FromHexString("020000000002"),
            ClientAddress = Address.Parse(own),
            RelayAddress = Address.Parse(relay),
        };
        Array.ForEach(options, option => message.Options.Add(option.Code, option.Data));
        return Codec4.Encode(message);
    }

    private static byte[] Packet6(MessageType6 type, RawOption[] options, params Relay6[] relays)
    {
        var message = new Message6 { Type = type, Relays = relays };
        Array.ForEach([Hex(Code6.ClientId, "0003 0001 020000000002"), .. options], option => message.Options.Add(option.Code, option.Data));
        return Codec6.Encode(message);
    }

    private static Relay6 Relay(byte hops, string link, params RawOption[] options)
    {
        var relay = new Relay6(hops, Address.Parse(link), Address.Parse("fe80::ff:fe00:2")) { Options = [] };
        Array.ForEach(options, option => relay.Options.Add(option.Code, option.Data));
        return relay;
    }

    private static byte[] Join(byte how, params byte[][] packets) =>
        [.. packets.SelectMany(IEnumerable<byte> (packet) => [how, .. packet, .. Conversation.Separator])];

    private static RawOption Hex(int code, string hex) => new(code, Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal)));

    private static RawOption Text(int code, string text) => new(code, Encoding.ASCII.GetBytes(text));
}
