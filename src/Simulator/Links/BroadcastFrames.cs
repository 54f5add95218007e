using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Simulator.Links;

/// <summary>DHCPv4 as whole Ethernet frames, so that each port has its own MAC and needs no address or route.</summary>
internal static class BroadcastFrames
{
    private const int EthernetLength = 14;
    private const int IpLength = 20;
    private const int UdpLength = 8;
    private const int SolSocket = 1;
    private const int AttachFilter = 26;

    public static void Bind(Socket socket, int interfaceIndex)
    {
        // Classic BPF that keeps UDP to the client port; without it every packet of every image would be copied here too.
        var program = GC.AllocateArray<Instruction>(7, pinned: true);
        Instruction[] instructions =
        [
            new(0x30, 0, 0, EthernetLength + 9), // ldb protocol
            new(0x15, 0, 4, (uint)ProtocolType.Udp), // jne drop
            new(0xb1, 0, 0, EthernetLength), // ldx the IP header's length
            new(0x48, 0, 0, EthernetLength + 2), // ldh destination port
            new(0x15, 0, 1, Message4.ClientPort), // jne drop
            new(0x06, 0, 0, uint.MaxValue), // ret all
            new(0x06, 0, 0, 0), // drop: ret nothing
        ];
        instructions.CopyTo(program, 0);
        socket.SetRawSocketOption(
            SolSocket, AttachFilter, MemoryMarshal.AsBytes<nint>([program.Length, Marshal.UnsafeAddrOfPinnedArrayElement(program, 0)]));
        GC.KeepAlive(program);
        socket.Bind(new Ipv4Frames(interfaceIndex));
    }

    public static byte[] Wrap(MacAddress source, byte[] payload)
    {
        var frame = new byte[EthernetLength + IpLength + UdpLength + payload.Length];
        frame.AsSpan(0, MacAddress.Length).Fill(0xff);
        source.CopyTo(frame.AsSpan(MacAddress.Length));

        // The EtherType, an IP header from 0.0.0.0 to 255.255.255.255, and a UDP header without a checksum.
        var udp = UdpLength + payload.Length;
        int[] words =
            [0x0800, 0x4500, IpLength + udp, 0, 0, 0x4011, 0, 0, 0, 0xffff, 0xffff, Message4.ClientPort, Message4.ServerPort, udp, 0];
        words[6] = 0xffff - (words[1..11].Sum() % 0xffff);
        for (var i = 0; i < words.Length; i++)
        {
            BinaryPrimitives.WriteUInt16BigEndian(frame.AsSpan(2 * (MacAddress.Length + i)), (ushort)words[i]);
        }

        payload.CopyTo(frame, frame.Length - payload.Length);
        return frame;
    }

    public static ReadOnlyMemory<byte> Unwrap(ReadOnlyMemory<byte> frame) =>
        frame[Math.Min(frame.Length, EthernetLength + (4 * (frame.Span[EthernetLength] & 0x0f)) + UdpLength)..];

    private readonly record struct Instruction(ushort Code, byte IfTrue, byte IfFalse, uint Operand);

    // struct sockaddr_ll
    private sealed class Ipv4Frames(int interfaceIndex) : EndPoint
    {
        public override AddressFamily AddressFamily => AddressFamily.Packet;

        public override SocketAddress Serialize()
        {
            var address = new SocketAddress(AddressFamily.Packet, 20) { [2] = 0x08 };
            MemoryMarshal.Write(address.Buffer.Span[4..], interfaceIndex);
            return address;
        }
    }
}
