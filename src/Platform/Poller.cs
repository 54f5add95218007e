using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>
/// Lets one thread sleep until any of its sockets can be read. Only <see cref="Wake"/> may be called by other threads.
/// </summary>
public sealed class Poller : IDisposable
{
    private readonly SafeFileHandle _signal =
        SocketCalls.Own(SocketCalls.CreateEvent(0, SocketCalls.CloseOnExec | SocketCalls.NonBlocking));

    private readonly List<SocketCalls.PollEntry> _entries = [];
    private readonly List<Action> _readers = [];

    public Poller() => Watch(_signal, () => _ = SocketCalls.ReadEvent(_signal, out _));

    /// <summary>
    /// The socket must be forgotten before it is closed, and <paramref name="read"/> must neither watch nor forget.
    /// </summary>
    public void Watch(SafeHandle socket, Action read)
    {
        _entries.Add(new() { Descriptor = (int)socket.DangerousGetHandle(), Wanted = SocketCalls.Readable });
        _readers.Add(read);
    }

    public void Forget(SafeHandle socket)
    {
        var index = _entries.FindIndex(entry => entry.Descriptor == socket.DangerousGetHandle());
        _entries.RemoveAt(index);
        _readers.RemoveAt(index);
    }

    /// <summary>
    /// Sleeps until a socket is ready, <see cref="Wake"/> is called or the time is up, and runs the ready sockets' readers.
    /// </summary>
    /// <param name="limit">Null for no limit.</param>
    public void Wait(TimeSpan? limit)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        var milliseconds = limit is { } time
            ? (int)Math.Clamp(Math.Ceiling(time.TotalMilliseconds), 0, int.MaxValue)
            : Timeout.Infinite;
        if (SocketCalls.Poll(entries, entries.Length, milliseconds) <= 0)
        {
            return;
        }

        for (var i = 0; i < entries.Length; i++)
        {
            if (entries[i].Happened != 0)
            {
                _readers[i]();
            }
        }
    }

    /// <summary>Ends the present or the next wait. It does nothing once the poller is disposed.</summary>
    public void Wake()
    {
        try
        {
            _ = SocketCalls.WriteEvent(_signal, 1);
        }
        catch (ObjectDisposedException)
        {
            // The thread that it would have woken has ended.
        }
    }

    public void Dispose() => _signal.Dispose();
}
