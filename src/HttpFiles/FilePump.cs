using System.Net.Sockets;
using Microsoft.Win32.SafeHandles;
using ZtpAppliance.Platform;

namespace ZtpAppliance.HttpFiles;

/// <summary>
/// A thread that keeps sockets filled from files, giving each a turn whenever it has room. With a thousand slow downloads,
/// resuming a request for every such turn would cost more than the sending does. The thread runs only while there is work.
/// </summary>
internal sealed class FilePump
{
    private const int MaxPerTurn = 2 * 1024 * 1024;

    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(1);
    private static readonly FilePump[] Pumps =
        [.. Enumerable.Range(0, Math.Min(Environment.ProcessorCount, 8)).Select(_ => new FilePump())];

    private readonly Lock _lock = new();
    private readonly Dictionary<long, Job> _jobs = [];
    private WritePoller? _poller;
    private long _lastTag;

    /// <summary>Sends a range of a file. After a failure or a cancellation the socket is of no more use.</summary>
    /// <param name="progress">Hears of each piece, on the pump's thread.</param>
    /// <exception cref="IOException">The connection has failed, or the file is too short.</exception>
    public static async Task Send(Socket socket, SafeFileHandle file, long offset, long count, Action<int> progress, CancellationToken stop)
    {
        var pump = Pumps.MinBy(pump => pump._jobs.Count)!;
        var job = new Job(socket, file, offset, offset + count, progress);
        var tag = Interlocked.Increment(ref pump._lastTag);
        try
        {
            pump.Begin(tag, job);
            await job.Done.Task.WaitAsync(stop);
        }
        finally
        {
            pump.End(tag);
        }
    }

    private void Begin(long tag, Job job)
    {
        lock (_lock)
        {
            if (_poller is null)
            {
                var poller = new WritePoller();
                new Thread(() => Run(poller)) { Name = "file pump", IsBackground = true }.UnsafeStart();
                _poller = poller;
            }

            _jobs[tag] = job;
            _poller.Watch(job.Socket.SafeHandle, tag);
        }
    }

    private void End(long tag)
    {
        lock (_lock)
        {
            if (_jobs.Remove(tag, out var job))
            {
                _poller!.Forget(job.Socket.SafeHandle);
            }
        }
    }

    private void Run(WritePoller poller)
    {
        using var disposal = poller;
        while (poller.Wait(Linger) is var ready && !(ready.IsEmpty && TryRetire()))
        {
            foreach (var tag in ready)
            {
                Turn(tag);
            }
        }
    }

    private bool TryRetire()
    {
        lock (_lock)
        {
            _poller = _jobs.Count == 0 ? null : _poller;
            return _poller is null;
        }
    }

    private void Turn(long tag)
    {
        Job? job;
        lock (_lock)
        {
            job = _jobs.GetValueOrDefault(tag);
        }

        try
        {
            if (job?.SendSome() == true)
            {
                End(tag);
                job.Done.SetResult();
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            End(tag);
            job!.Done.SetException(e);
        }
    }

    private sealed class Job(Socket socket, SafeFileHandle file, long offset, long end, Action<int> progress)
    {
        public Socket Socket => socket;

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <returns>Whether that was the last of it.</returns>
        public bool SendSome()
        {
            var sent = FileSender.Send(socket, file, offset, (int)Math.Min(end - offset, MaxPerTurn));
            offset += sent;
            progress(sent);
            return offset == end;
        }
    }
}
