using System.Buffers.Binary;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

public enum EtherType : ushort
{
    Ipv4 = 0x0800,
    Arp = 0x0806,
}

/// <summary>
/// Sends and receives the payloads of Ethernet frames, past the kernel's IP stack (packet(7)). It needs CAP_NET_RAW.
/// </summary>
public sealed class EthernetSocket : IDisposable
{
    private const int AddressLength = 20;

    private readonly SafeFileHandle _handle;
    private readonly EtherType _type;

    /// <param name="receives">Whether frames of this type, from every interface, are queued for <see cref="Receive"/>.</param>
    /// <exception cref="SocketException">It cannot be opened.</exception>
    public EthernetSocket(EtherType type, bool receives)
    {
        _type = type;
        _handle = SocketCalls.Open(SocketCalls.Packet, receives ? BinaryPrimitives.ReverseEndianness((ushort)type) : 0);
    }

    public static MacAddress Broadcast => new(0xffff_ffff_ffff);

    public SafeHandle Handle => _handle;

    /// <returns>Why the kernel refused the frame; null if it took it.</returns>
    public string? Send(int interfaceIndex, MacAddress destination, ReadOnlySpan<byte> payload)
    {
        Span<byte> address = stackalloc byte[AddressLength];
        MemoryMarshal.Write(address, (ushort)SocketCalls.Packet);
        BinaryPrimitives.WriteUInt16BigEndian(address[2..], (ushort)_type);
        MemoryMarshal.Write(address[4..], interfaceIndex);
        address[11] = MacAddress.Length;
        destination.CopyTo(address[12..]);
        return SocketCalls.SendTo(_handle, payload, payload.Length, SocketCalls.DoNotWait, address, AddressLength) < 0
            ? Marshal.GetLastPInvokeErrorMessage()
            : null;
    }

    /// <summary>The payload of the next frame, cut to the buffer; empty if none is waiting.</summary>
    public Span<byte> Receive(Span<byte> buffer) =>
        buffer[..(int)Math.Max(0, SocketCalls.Receive(_handle, buffer, buffer.Length, SocketCalls.DoNotWait))];

    public void Dispose() => _handle.Dispose();
}
