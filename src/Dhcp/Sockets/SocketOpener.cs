using System.Net;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>Opens the server's sockets, and turns each failure into a <see cref="ListenException"/> that holds the fix.</summary>
internal static class SocketOpener
{
    /// <summary>
    /// Room for a few thousand requests that arrive together. The kernel caps it at net.core.rmem_max and wmem_max.
    /// </summary>
    private const int BufferBytes = 4 << 20;

    private const int SocketLevel = 1;
    private const int BindToDevice = 25;

    /// <summary>A socket for one interface, so that other DHCP servers can have the machine's other interfaces.</summary>
    public static Socket Udp(WantedLink wanted, int port, bool loopbackOnly)
    {
        var isV4 = wanted.Family == Family.V4;
        Socket? socket = null;
        try
        {
            socket = new(isV4 ? AddressFamily.InterNetwork : AddressFamily.InterNetworkV6, SocketType.Dgram, ProtocolType.Udp)
            {
                ReceiveBufferSize = BufferBytes,
                SendBufferSize = BufferBytes,
                EnableBroadcast = isV4 && !loopbackOnly,
            };
            DatagramBatch.Prepare(socket);
            if (loopbackOnly)
            {
                socket.Bind(new IPEndPoint(wanted.Link.Addresses[0].ToIPAddress(), port));
                return socket;
            }

            Confine(socket, wanted.Link);
            socket.Bind(new IPEndPoint(isV4 ? IPAddress.Any : IPAddress.IPv6Any, port));
            if (!isV4)
            {
                Join(socket, wanted.Link, Message6.AllAgents);
                Join(socket, wanted.Link, Message6.AllServers);
            }

            return socket;
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            throw ListenException.ForPort(wanted.Service, ProtocolType.Udp, port, null, e);
        }
    }

    /// <param name="purpose">Ends the sentence "DHCP cannot open a raw socket to ...".</param>
    public static T Raw<T>(string purpose, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (SocketException e)
        {
            var reason = e.SocketErrorCode == SocketError.AccessDenied
                ? "that needs privilege (CAP_NET_RAW); run with sudo or install the service with install.sh"
                : e.Message;
            throw new ListenException($"DHCP cannot open a raw socket to {purpose}: {reason}.", e);
        }
    }

    public static void Confine(Socket socket, Link link) =>
        socket.SetRawSocketOption(SocketLevel, BindToDevice, Encoding.UTF8.GetBytes(link.Name));

    public static void Join(Socket socket, Link link, Address group) =>
        socket.SetSocketOption(
            SocketOptionLevel.IPv6, SocketOptionName.AddMembership, new IPv6MulticastOption(group.ToIPAddress(), link.Index));
}
