using System.Buffers.Binary;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ZtpAppliance.Platform;

/// <summary>One datagram of a batch, good until the batch is used again. Addresses have 4 or 16 bytes.</summary>
public readonly ref struct ReceivedDatagram
{
    public required ReadOnlySpan<byte> Payload { get; init; }

    public required bool IsTruncated { get; init; }

    public required ReadOnlySpan<byte> Source { get; init; }

    public required int SourcePort { get; init; }

    /// <summary>The destination in the IP header. Every kind of IPv4 broadcast shows as 255.255.255.255.</summary>
    public required ReadOnlySpan<byte> Destination { get; init; }
}

/// <summary>Receives or sends many UDP datagrams in one system call, without waiting and without allocating.</summary>
public sealed unsafe class DatagramBatch
{
    public const int Capacity = 32;
    public const int MaxPayload = 8192;

    // A slot holds an iovec, a socket address, one control message and the payload.
    private const int NameAt = 16;
    private const int NameRoom = 32;
    private const int ControlAt = NameAt + NameRoom;
    private const int ControlRoom = 48;
    private const int PayloadAt = ControlAt + ControlRoom;
    private const int SlotLength = PayloadAt + MaxPayload;
    private const int ControlHeader = 16;
    private const int PacketInfo4 = 8;
    private const int PacketInfo6 = 50;
    private const int Level6 = 41;

    private readonly byte[] _slots = GC.AllocateArray<byte>(Capacity * SlotLength, pinned: true);
    private readonly SocketCalls.Message[] _messages = GC.AllocateArray<SocketCalls.Message>(Capacity, pinned: true);

    /// <summary>How many datagrams wait to be sent.</summary>
    public int Count { get; private set; }

    /// <summary>One of the datagrams that <see cref="Receive"/> brought.</summary>
    public ReceivedDatagram this[int index]
    {
        get
        {
            var slot = Slot(index);
            var (isV4, message) = (MemoryMarshal.Read<ushort>(slot[NameAt..]) == SocketCalls.Inet, _messages[index]);
            var info = slot[(ControlAt + ControlHeader)..];
            return new()
            {
                Payload = slot.Slice(PayloadAt, message.Length),
                IsTruncated = (message.Flags & SocketCalls.Truncated) != 0,
                Source = isV4 ? slot.Slice(NameAt + 4, 4) : slot.Slice(NameAt + 8, 16),
                SourcePort = BinaryPrimitives.ReadUInt16BigEndian(slot[(NameAt + 2)..]),

                // in_pktinfo has our own address and then the header's, which differ unless the datagram was unicast.
                Destination = !isV4 ? info[..16] : info[4..8].SequenceEqual(info[8..12]) ? info[8..12] : LimitedBroadcast,
            };
        }
    }

    private static ReadOnlySpan<byte> LimitedBroadcast => [255, 255, 255, 255];

    /// <summary>Makes a socket report each datagram's destination, which <see cref="Receive"/> relies on.</summary>
    public static void Prepare(Socket socket) => socket.SetSocketOption(
        socket.AddressFamily == AddressFamily.InterNetwork ? SocketOptionLevel.IP : SocketOptionLevel.IPv6,
        SocketOptionName.PacketInformation,
        true);

    /// <summary>Takes the datagrams that are waiting, up to <see cref="Capacity"/>, and says how many.</summary>
    public int Receive(Socket socket)
    {
        for (var i = 0; i < Capacity; i++)
        {
            Describe(i, MaxPayload, NameRoom, ControlRoom);
        }

        return Math.Max(0, SocketCalls.ReceiveMany(socket.SafeHandle, MessageAt(0), Capacity, SocketCalls.DoNotWait, null));
    }

    /// <summary>Adds a datagram to send. The batch must not be full.</summary>
    /// <param name="source">The address to send from; all zeros lets the kernel choose.</param>
    public void Add(ReadOnlySpan<byte> payload, ReadOnlySpan<byte> source, ReadOnlySpan<byte> destination, int port)
    {
        var slot = Slot(Count);
        var isV4 = destination.Length == 4;
        slot[..PayloadAt].Clear();
        payload.CopyTo(slot[PayloadAt..]);
        MemoryMarshal.Write(slot[NameAt..], (ushort)(isV4 ? SocketCalls.Inet : SocketCalls.Inet6));
        BinaryPrimitives.WriteUInt16BigEndian(slot[(NameAt + 2)..], (ushort)port);
        destination.CopyTo(slot[(NameAt + (isV4 ? 4 : 8))..ControlAt]);

        var controlLength = ControlHeader + (isV4 ? 12 : 20);
        MemoryMarshal.Write(slot[ControlAt..], (long)controlLength);
        MemoryMarshal.Write(slot[(ControlAt + 8)..], isV4 ? 0 : Level6);
        MemoryMarshal.Write(slot[(ControlAt + 12)..], isV4 ? PacketInfo4 : PacketInfo6);
        source.CopyTo(slot[(ControlAt + ControlHeader + (isV4 ? 4 : 0))..PayloadAt]);
        Describe(Count++, payload.Length, isV4 ? 16 : 28, controlLength);
    }

    /// <summary>Sends what was added and empties the batch.</summary>
    /// <param name="failed">Hears the index of each datagram that the kernel refused, and why.</param>
    public void Send(Socket socket, Action<int, string> failed)
    {
        var count = Count;
        Count = 0;
        for (var next = 0; next < count;)
        {
            var sent = SocketCalls.SendMany(socket.SafeHandle, MessageAt(next), count - next, SocketCalls.DoNotWait);
            if (sent <= 0)
            {
                failed(next, Marshal.GetLastPInvokeErrorMessage());
            }

            next += Math.Max(sent, 1);
        }
    }

    private Span<byte> Slot(int index) => _slots.AsSpan(index * SlotLength, SlotLength);

    private SocketCalls.Message* MessageAt(int index) => (SocketCalls.Message*)Unsafe.AsPointer(ref _messages[index]);

    private void Describe(int index, int payloadLength, int nameLength, int controlLength)
    {
        var slot = (byte*)Unsafe.AsPointer(ref _slots[index * SlotLength]);
        *(SocketCalls.Vector*)slot = new() { Start = slot + PayloadAt, Length = payloadLength };
        _messages[index] = new()
        {
            Name = slot + NameAt,
            NameLength = nameLength,
            Vectors = (SocketCalls.Vector*)slot,
            VectorCount = 1,
            Control = slot + ControlAt,
            ControlLength = controlLength,
        };
    }
}
