using System.ComponentModel;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>
/// A Unix socket's place in the file system, however long its path. Keep it for as long as a socket is bound to it.
/// </summary>
public sealed partial class SocketFile : IDisposable
{
    private const int LongestAddress = 107; // sun_path, less its terminator
    private const int PathOnly = 0x200000 | 0x80000; // O_PATH | O_CLOEXEC
    private const uint Unchanged = uint.MaxValue;
    private const int CurrentFolder = -100; // AT_FDCWD
    private const uint WantGroup = 0x10; // STATX_GID
    private const int GroupIndex = 6; // stx_gid, in 32-bit words

    private readonly string _path;
    private readonly SafeFileHandle? _folder;

    /// <exception cref="IOException">The path is long and its folder cannot be opened.</exception>
    public SocketFile(string path)
    {
        var address = _path = Path.GetFullPath(path);
        if (Encoding.UTF8.GetByteCount(_path) > LongestAddress)
        {
            var descriptor = Open(Path.GetDirectoryName(_path)!, PathOnly);
            _folder = descriptor >= 0 ? new(descriptor, ownsHandle: true) : throw new IOException(new Win32Exception().Message);
            address = $"/proc/self/fd/{descriptor}/{Path.GetFileName(_path)}";
        }

        EndPoint = new(address);
    }

    public UnixDomainSocketEndPoint EndPoint { get; }

    /// <exception cref="SocketException">Nothing listens there, or this user may not connect.</exception>
    public Socket Connect() => NewSocket(socket => socket.Connect(EndPoint));

    /// <summary>
    /// Binds a socket that this user and the folder's group may connect to once it listens.
    /// A socket that a dead process left behind is replaced.
    /// </summary>
    /// <exception cref="SocketException">A live process has it, or it cannot be made.</exception>
    public Socket Bind() => NewSocket(socket =>
    {
        RemoveIfStale();
        socket.Bind(EndPoint);
        File.SetUnixFileMode(
            _path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.GroupWrite);
        Span<uint> status = stackalloc uint[64];
        if (Statx(CurrentFolder, Path.GetDirectoryName(_path)!, 0, WantGroup, status) == 0)
        {
            // It fails where this user is not in that group; the socket then keeps the user's own.
            _ = ChangeOwner(_path, Unchanged, status[GroupIndex]);
        }
    });

    public void Dispose() => _folder?.Dispose();

    private static Socket NewSocket(Action<Socket> prepare)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            prepare(socket);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private void RemoveIfStale()
    {
        // A file with content is no socket, and not ours to delete.
        if (new FileInfo(_path) is not { Exists: true, Length: 0 })
        {
            return;
        }

        try
        {
            Connect().Dispose();
        }
        catch (SocketException e) when (e.SocketErrorCode is SocketError.ConnectionRefused or SocketError.AccessDenied)
        {
            File.Delete(_path);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, Span<uint> status);

    [LibraryImport("libc", EntryPoint = "lchown", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeOwner(string path, uint user, uint group);
}
