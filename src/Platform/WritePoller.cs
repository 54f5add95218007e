using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>Lets one thread sleep until any of thousands of sockets has room (epoll(7)). Any thread may watch and forget.</summary>
public sealed partial class WritePoller : IDisposable
{
    private const int Add = 1;
    private const int Delete = 2;
    private const uint Writable = 4;
    private const int MaxEvents = 256;

    /// <summary>struct epoll_event holds a mask and then a tag, which is aligned everywhere but on x64.</summary>
    private static readonly int TagAt = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? sizeof(uint) : sizeof(long);
    private static readonly int EventLength = TagAt + sizeof(long);

    private readonly SafeFileHandle _epoll = SocketCalls.Own(Create(SocketCalls.CloseOnExec));
    private readonly byte[] _events = new byte[MaxEvents * EventLength];
    private readonly long[] _tags = new long[MaxEvents];

    /// <exception cref="System.Net.Sockets.SocketException">The kernel will watch no more.</exception>
    public void Watch(SafeHandle socket, long tag)
    {
        Span<byte> wanted = stackalloc byte[EventLength];
        MemoryMarshal.Write(wanted, Writable);
        MemoryMarshal.Write(wanted[TagAt..], tag);
        if (Control(_epoll, Add, socket, wanted) != 0)
        {
            throw SocketCalls.LastError();
        }
    }

    public void Forget(SafeHandle socket)
    {
        try
        {
            _ = Control(_epoll, Delete, socket, []);
        }
        catch (ObjectDisposedException)
        {
            // The kernel forgets a socket that is closed.
        }
    }

    /// <summary>The tags of the sockets that have room or have failed, good until the next call; none if the time ran out.</summary>
    public ReadOnlySpan<long> Wait(TimeSpan limit)
    {
        var count = Math.Max(0, Wait(_epoll, _events, MaxEvents, (int)limit.TotalMilliseconds));
        for (var i = 0; i < count; i++)
        {
            _tags[i] = BitConverter.ToInt64(_events, (i * EventLength) + TagAt);
        }

        return _tags.AsSpan(0, count);
    }

    public void Dispose() => _epoll.Dispose();

    [LibraryImport("libc", EntryPoint = "epoll_create1", SetLastError = true)]
    private static partial int Create(int flags);

    [LibraryImport("libc", EntryPoint = "epoll_ctl", SetLastError = true)]
    private static partial int Control(SafeHandle epoll, int operation, SafeHandle socket, ReadOnlySpan<byte> wanted);

    [LibraryImport("libc", EntryPoint = "epoll_wait")]
    private static partial int Wait(SafeHandle epoll, Span<byte> events, int most, int milliseconds);
}
