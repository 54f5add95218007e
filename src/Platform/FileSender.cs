using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>sendfile(2), for a part of an open file. .NET's own takes a path or a stream, and cannot be cancelled halfway.</summary>
public static partial class FileSender
{
    private const int Interrupted = 4;
    private const int TryAgain = 11;

    /// <summary>Sends what a non-blocking socket has room for, with no copy through this process.</summary>
    /// <returns>The bytes sent; 0 if the socket is full.</returns>
    /// <exception cref="IOException">The connection or the file has failed, or the file ends before the offset.</exception>
    public static int Send(Socket socket, SafeFileHandle file, long offset, int count)
    {
        var sent = SendFile(socket.SafeHandle, file, ref offset, count);
        return sent > 0 ? (int)sent
            : sent == 0 ? throw new IOException("The file has become shorter.")
            : Marshal.GetLastPInvokeError() is TryAgain or Interrupted ? 0
            : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    [LibraryImport("libc", EntryPoint = "sendfile", SetLastError = true)]
    private static partial nint SendFile(SafeSocketHandle socket, SafeFileHandle file, ref long offset, nint count);
}
