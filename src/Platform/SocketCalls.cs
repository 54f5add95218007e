using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>The libc calls behind the socket types. Every constant and layout here is the same on x64 and arm64.</summary>
internal static unsafe partial class SocketCalls
{
    public const int Inet = 2;
    public const int Inet6 = 10;
    public const int Netlink = 16;
    public const int Packet = 17;
    public const int Datagram = 2;
    public const int CloseOnExec = 0x80000;
    public const int NonBlocking = 0x800;
    public const int Truncated = 0x20;
    public const int DoNotWait = 0x40;
    public const short Readable = 1;

    private const int NotPermitted = 1;
    private const int AccessDenied = 13;

    /// <exception cref="SocketException">With <see cref="SocketError.AccessDenied"/> if privilege is what is missing.</exception>
    public static SafeFileHandle Open(int family, int protocol) => Own(Socket(family, Datagram | CloseOnExec, protocol));

    public static SafeFileHandle Own(int descriptor) => descriptor >= 0 ? new(descriptor, ownsHandle: true) : throw LastError();

    public static SocketException LastError() => new(
        (int)(Marshal.GetLastPInvokeError() is NotPermitted or AccessDenied ? SocketError.AccessDenied : SocketError.SocketError),
        Marshal.GetLastPInvokeErrorMessage());

    [LibraryImport("libc", EntryPoint = "bind", SetLastError = true)]
    public static partial int Bind(SafeHandle socket, ReadOnlySpan<byte> address, int length);

    [LibraryImport("libc", EntryPoint = "sendto", SetLastError = true)]
    public static partial nint SendTo(
        SafeHandle socket, ReadOnlySpan<byte> data, nint length, int flags, ReadOnlySpan<byte> address, int size);

    [LibraryImport("libc", EntryPoint = "recv", SetLastError = true)]
    public static partial nint Receive(SafeHandle socket, Span<byte> buffer, nint length, int flags);

    [LibraryImport("libc", EntryPoint = "recvmmsg", SetLastError = true)]
    public static partial int ReceiveMany(SafeHandle socket, Message* messages, int count, int flags, void* timeout);

    [LibraryImport("libc", EntryPoint = "sendmmsg", SetLastError = true)]
    public static partial int SendMany(SafeHandle socket, Message* messages, int count, int flags);

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    public static partial int Poll(Span<PollEntry> entries, nint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "eventfd", SetLastError = true)]
    public static partial int CreateEvent(uint value, int flags);

    [LibraryImport("libc", EntryPoint = "eventfd_read")]
    public static partial int ReadEvent(SafeHandle descriptor, out ulong value);

    [LibraryImport("libc", EntryPoint = "eventfd_write")]
    public static partial int WriteEvent(SafeHandle descriptor, ulong value);

    [LibraryImport("libc", EntryPoint = "socket", SetLastError = true)]
    private static partial int Socket(int family, int type, int protocol);

    /// <summary>struct pollfd.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct PollEntry
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }

    /// <summary>struct iovec.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Vector
    {
        public byte* Start;
        public nint Length;
    }

    /// <summary>struct mmsghdr.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    public struct Message
    {
        [FieldOffset(0)] public byte* Name;
        [FieldOffset(8)] public int NameLength;
        [FieldOffset(16)] public Vector* Vectors;
        [FieldOffset(24)] public nint VectorCount;
        [FieldOffset(32)] public byte* Control;
        [FieldOffset(40)] public nint ControlLength;
        [FieldOffset(48)] public int Flags;
        [FieldOffset(56)] public int Length;
    }
}
