using System.Net;
using System.Net.Sockets;

namespace ZtpAppliance.Tftp.Transfers;

/// <summary>
/// A transfer's own port, on the address that the client asked. It is connected, so the kernel turns strangers away and
/// reports a client that has gone, and it is only ever used blocking, so a block costs two system calls and no hand-over.
/// </summary>
internal sealed class PeerSocket : IDisposable
{
    // From linux/in.h, linux/in6.h and linux/udp.h.
    private const int IpMtu = 14;
    private const int Ipv6Mtu = 24;
    private const int UdpSegment = 103;

    private const int EthernetMtu = 1500;
    private const int LargestSend = 65507;

    private readonly Socket _socket;
    private int _packetLength;
    private int _packetsPerSend = 1;
    private int _timeout;

    public PeerSocket(IPAddress local, IPEndPoint peer)
    {
        _socket = new Socket(peer.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            _socket.Bind(new IPEndPoint(local, 0));
            _socket.Connect(peer);
        }
        catch (SocketException)
        {
            _socket.Dispose();
            throw;
        }
    }

    /// <summary>The path's MTU less the IP and UDP headers.</summary>
    public int LargestDatagram()
    {
        var (level, name, headers) = _socket.AddressFamily == AddressFamily.InterNetwork
            ? (SocketOptionLevel.IP, IpMtu, 28)
            : (SocketOptionLevel.IPv6, Ipv6Mtu, 48);
        Span<byte> mtu = stackalloc byte[sizeof(int)];
        try
        {
            _socket.GetRawSocketOption((int)level, name, mtu);
            return BitConverter.ToInt32(mtu) - headers;
        }
        catch (SocketException)
        {
            // Emulators such as qemu-user do not tell.
            return EthernetMtu - headers;
        }
    }

    /// <summary>Sends an OACK or an ERROR. A failure is no different from a loss on the way.</summary>
    public void Send(ReadOnlySpan<byte> packet)
    {
        if (_packetsPerSend > 1)
        {
            Segment(0);
        }

        _socket.Send(packet, SocketFlags.None, out _);
    }

    /// <summary>Sends packets that lie end to end, all of <paramref name="packetLength"/> bytes but perhaps the last.</summary>
    public void SendAll(ReadOnlySpan<byte> packets, int packetLength)
    {
        if (packets.Length > packetLength && _packetLength != packetLength)
        {
            Segment(_packetLength = packetLength);
        }

        while (!packets.IsEmpty)
        {
            var length = Math.Min(packets.Length, _packetsPerSend * packetLength);
            _socket.Send(packets[..length], SocketFlags.None, out var error);
            if (error == SocketError.Success)
            {
                packets = packets[length..];
            }
            else if (length > packetLength && error != SocketError.ConnectionRefused)
            {
                // Some devices and tunnels cannot segment, and only a send finds that out.
                Segment(0);
            }
            else
            {
                throw new SocketException((int)error);
            }
        }
    }

    /// <summary>The next datagram; empty when none came in time or <see cref="Wake"/> was called.</summary>
    public ReadOnlySpan<byte> Receive(Span<byte> buffer, TimeSpan limit)
    {
        var timeout = Math.Max(1, (int)Math.Ceiling(limit.TotalMilliseconds));
        if (timeout != _timeout)
        {
            _socket.ReceiveTimeout = _timeout = timeout;
        }

        var length = _socket.Receive(buffer, SocketFlags.None, out var error);
        return error is SocketError.Success or SocketError.TimedOut or SocketError.WouldBlock
            ? buffer[..length]
            : throw new SocketException((int)error);
    }

    /// <summary>Makes this and every later <see cref="Receive"/> return at once. Safe from any thread.</summary>
    public void Wake() => _socket.Shutdown(SocketShutdown.Receive);

    public void Dispose() => _socket.Dispose();

    // With segmentation offload a whole window crosses the network stack as one buffer. Zero turns it off.
    private void Segment(int length)
    {
        try
        {
            _socket.SetRawSocketOption((int)SocketOptionLevel.Udp, UdpSegment, BitConverter.GetBytes(length));
            _packetsPerSend = length == 0 ? 1 : LargestSend / length;
        }
        catch (SocketException)
        {
            // Linux before 4.18.
            _packetsPerSend = 1;
        }
    }
}
