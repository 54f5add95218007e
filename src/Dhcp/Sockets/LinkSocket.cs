using System.Net;
using System.Net.Sockets;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>The open sockets of one interface in one family.</summary>
internal sealed class LinkSocket(WantedLink wanted, Socket socket) : IDisposable
{
    /// <summary>The interface as it is now. Its addresses may change while the socket stays.</summary>
    public WantedLink Wanted { get; set; } = wanted;

    public Socket Socket => socket;

    public int Port { get; } = ((IPEndPoint)socket.LocalEndPoint!).Port;

    public RouterAdvertiser? Advertiser { get; set; }

    public void Dispose()
    {
        Advertiser?.Dispose();
        socket.Dispose();
    }
}
