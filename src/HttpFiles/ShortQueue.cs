using System.Net.Sockets;

namespace ZtpAppliance.HttpFiles;

/// <summary>Holds a socket's send buffer at a small size, and then gives it back to the kernel to tune.</summary>
internal sealed class ShortQueue : IDisposable
{
    // SO_BUF_LOCK, from asm-generic/socket.h.
    private const int SocketLevel = 1;
    private const int BufferLock = 72;

    private readonly Socket _socket;
    private readonly int _before;

    // Linux doubles the size that it is given (socket(7)).
    public ShortQueue(Socket socket, int bytes)
    {
        (_socket, _before) = (socket, socket.SendBufferSize);
        socket.SendBufferSize = bytes / 2;
    }

    public void Dispose()
    {
        try
        {
            _socket.SendBufferSize = _before / 2;
            _socket.SetRawSocketOption(SocketLevel, BufferLock, BitConverter.GetBytes(0));
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // The connection has ended; or this is Linux before 5.14, where the size stays as it was before.
        }
    }
}
