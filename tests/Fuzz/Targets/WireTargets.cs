using System.Text;
using ZtpAppliance.Tftp;
using ZtpAppliance.Tftp.Wire;
using ZtpAppliance.Ztp.Fleet;
using TftpTerms = ZtpAppliance.Tftp.Transfers.Terms;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>What switches send besides DHCP.</summary>
internal static class WireTargets
{
    private const int LargestDatagram = 1472;

    public static IEnumerable<byte[]> TftpSeeds() =>
    [
        new RequestPacket(Opcode.Read, "ztp.json", RequestPacket.Octet, TransferOptions.None).Encode(),
        new RequestPacket(Opcode.Read, "/runs/abc/images/nvos.bin", RequestPacket.Netascii, new(1428, 5, 0, 16)).Encode(),
        Packet.Error(TftpError.FileNotFound, "no such file"),
    ];

    public static bool Tftp(byte[] input)
    {
        if (RequestPacket.Parse(input) is not { } request)
        {
            return new Packet(input) is { Opcode: Opcode.Error, ErrorText.Length: > 0 };
        }

        _ = Route.Parse(request.Name);
        var terms = TftpTerms.Negotiate(request.Options, 3L << 30, LargestDatagram);
        var isSane = terms
            is { BlockSize: >= TftpTerms.MinBlockSize and <= LargestDatagram, WindowSize: >= 1 and <= TftpTerms.MaxWindowSize, Blocks: > 0 };
        return isSane && TransferOptions.Parse(terms.Agreed.Strings()) == terms.Agreed
            ? true
            : throw new InvalidOperationException($"We agreed to {terms}.");
    }

    public static bool Syslog(byte[] input)
    {
        var text = Encoding.Latin1.GetString(input);
        return StatusText.Stages(text).ToList().Count > 0 | StatusText.Syslog(text) is not null;
    }
}
