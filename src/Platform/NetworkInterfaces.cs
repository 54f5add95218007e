using System.Net;
using System.Runtime.InteropServices;
using System.Text;

namespace ZtpAppliance.Platform;

public sealed record InterfaceAddress(IPAddress Address, int PrefixLength);

/// <param name="IsUp">It is switched on, with or without a carrier.</param>
/// <param name="Mac">Null unless it is an Ethernet interface.</param>
/// <param name="Addresses">Those that can be used now. Secondary, temporary and deprecated ones come last.</param>
public sealed record InterfaceState(
    string Name, int Index, bool IsUp, bool IsLoopback, int Mtu, MacAddress? Mac, IReadOnlyList<InterfaceAddress> Addresses);

/// <summary>
/// The interfaces of the calling thread's network namespace, from rtnetlink(7). The class library's list does not say
/// which IPv6 addresses are still tentative, and reads /sys, which may belong to another namespace.
/// </summary>
public static class NetworkInterfaces
{
    private const ushort GetLinks = 18;
    private const ushort GetAddresses = 22;
    private const ushort DumpRequest = 0x301;
    private const ushort LastMessage = 3;
    private const int MessageHeader = 16;
    private const int LinkHeader = 16;
    private const int AddressHeader = 8;
    private const int BufferLength = 64 * 1024;

    private const ushort EthernetLink = 1;
    private const int UpFlag = 0x1;
    private const int LoopbackFlag = 0x8;
    private const int TentativeOrFailed = 0x40 | 0x08;
    private const int SecondaryOrDeprecated = 0x01 | 0x20;

    private enum LinkAttribute
    {
        Mac = 1,
        Name = 3,
        Mtu = 4,
    }

    private enum AddressAttribute
    {
        Peer = 1,
        Local = 2,
    }

    /// <exception cref="System.Net.Sockets.SocketException">The kernel cannot be asked.</exception>
    public static IReadOnlyList<InterfaceState> Read()
    {
        var addresses = Dump(GetAddresses, AddressHeader)
            .Where(body => body[0] is SocketCalls.Inet or SocketCalls.Inet6 && (body[2] & TentativeOrFailed) == 0)
            .OrderBy(body => (body[2] & SecondaryOrDeprecated) != 0)
            .ToLookup(body => BitConverter.ToInt32(body, 4), ReadAddress);
        return [.. Dump(GetLinks, LinkHeader).Select(body => ReadLink(body, addresses))];
    }

    private static InterfaceAddress ReadAddress(byte[] body)
    {
        // On a link that is not point-to-point, IPv6 gives our own address in the peer's attribute.
        var local = Attribute(body, AddressHeader, (int)AddressAttribute.Local);
        return new(new(local.IsEmpty ? Attribute(body, AddressHeader, (int)AddressAttribute.Peer) : local), body[1]);
    }

    private static InterfaceState ReadLink(byte[] body, ILookup<int, InterfaceAddress> addresses)
    {
        var (index, flags) = (BitConverter.ToInt32(body, 4), BitConverter.ToInt32(body, 8));
        return new(
            Encoding.UTF8.GetString(Attribute(body, LinkHeader, (int)LinkAttribute.Name).TrimEnd((byte)0)),
            index,
            (flags & UpFlag) != 0,
            (flags & LoopbackFlag) != 0,
            BitConverter.ToInt32(Attribute(body, LinkHeader, (int)LinkAttribute.Mtu)),
            BitConverter.ToUInt16(body, 2) == EthernetLink
                ? MacAddress.From(Attribute(body, LinkHeader, (int)LinkAttribute.Mac))
                : null,
            [.. addresses[index]]);
    }

    private static ReadOnlySpan<byte> Attribute(byte[] body, int start, int type)
    {
        for (var at = start; at + 4 <= body.Length; at += Aligned(BitConverter.ToUInt16(body, at)))
        {
            if (BitConverter.ToUInt16(body, at + 2) == type)
            {
                return body.AsSpan(at + 4, BitConverter.ToUInt16(body, at) - 4);
            }
        }

        return [];
    }

    private static List<byte[]> Dump(ushort type, int headerLength)
    {
        using var socket = SocketCalls.Open(SocketCalls.Netlink, 0);
        var request = new byte[MessageHeader + headerLength];
        MemoryMarshal.Write(request, request.Length);
        MemoryMarshal.Write(request.AsSpan(4), type);
        MemoryMarshal.Write(request.AsSpan(6), DumpRequest);
        if (SocketCalls.SendTo(socket, request, request.Length, 0, [], 0) < 0)
        {
            throw SocketCalls.LastError();
        }

        List<byte[]> bodies = [];
        var buffer = new byte[BufferLength];
        while (SocketCalls.Receive(socket, buffer, buffer.Length, 0) is > 0 and var received)
        {
            for (var at = 0; at < received; at += Aligned(BitConverter.ToInt32(buffer, at)))
            {
                if (BitConverter.ToUInt16(buffer, at + 4) <= LastMessage)
                {
                    return bodies;
                }

                bodies.Add(buffer[(at + MessageHeader)..(at + BitConverter.ToInt32(buffer, at))]);
            }
        }

        throw SocketCalls.LastError();
    }

    private static int Aligned(int length) => (length + 3) & ~3;
}
