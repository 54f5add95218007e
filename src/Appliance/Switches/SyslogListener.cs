using System.Net;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>Listens for what switches log during ZTP. They send all their syslog; only the lines about ZTP are kept.</summary>
internal sealed class SyslogListener : IAsyncDisposable
{
    /// <summary>RFC 5426 asks for 2,048; the rest of a longer line is cut off.</summary>
    private const int MaxLine = 4096;

    /// <summary>A rack that boots together logs in bursts.</summary>
    private const int ReceiveBuffer = 4 * 1024 * 1024;

    private readonly Socket _socket;
    private readonly Task _listening;

    /// <exception cref="ListenException">The port cannot be had.</exception>
    public SyslogListener(Listener listener, ReportDesk reports)
    {
        // With no family given, the socket takes both where the machine has IPv6.
        _socket = listener.Address is { } address
            ? new(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp)
            : new(SocketType.Dgram, ProtocolType.Udp);
        var any = _socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        try
        {
            _socket.ReceiveBufferSize = ReceiveBuffer;
            _socket.Bind(new IPEndPoint(listener.Address ?? any, listener.Port));
        }
        catch (SocketException e)
        {
            _socket.Dispose();
            throw ListenException.ForPort("Syslog", ProtocolType.Udp, listener.Port, "syslog.port", e);
        }

        Port = ((IPEndPoint)_socket.LocalEndPoint!).Port;
        _listening = Task.Run(() => Listen(new IPEndPoint(any, 0), reports));
    }

    public int Port { get; }

    public async ValueTask DisposeAsync()
    {
        _socket.Dispose();
        await _listening;
    }

    private async Task Listen(IPEndPoint anyone, ReportDesk reports)
    {
        var buffer = new byte[MaxLine];
        while (!_socket.SafeHandle.IsClosed)
        {
            try
            {
                var received = await _socket.ReceiveFromAsync(buffer.AsMemory(), anyone);
                reports.Syslog(
                    ((IPEndPoint)received.RemoteEndPoint).Address.Unmapped(),
                    Encoding.Latin1.GetString(buffer, 0, received.ReceivedBytes));
            }
            catch (Exception e) when (e is SocketException or ObjectDisposedException)
            {
                // One datagram has failed, or the socket is closed; the loop's test tells which.
            }
        }
    }
}
