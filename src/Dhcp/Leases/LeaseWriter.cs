using Microsoft.Extensions.Logging;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>The thread that waits for the store, so that no other does.</summary>
internal sealed partial class LeaseWriter : IDisposable
{
    /// <summary>How often a failing store is tried when no client gives a reason to.</summary>
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    /// <summary>A commit costs far more than a row, so under load each batch is given this long to fill.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(4);

    private readonly AutoResetEvent _work = new(false);
    private readonly CommitQueue _queue;
    private readonly Action _settled;
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private volatile bool _stopping;

    /// <param name="settled">Called after each batch.</param>
    public LeaseWriter(CommitQueue queue, Action settled, ILogger logger)
    {
        (_queue, _settled, _logger) = (queue, settled, logger);
        queue.WorkArrived += Wake;
        _thread = new(Run) { Name = "dhcp-writer", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Stores what is still waiting, and ends the thread.</summary>
    public void Dispose()
    {
        _queue.WorkArrived -= Wake;
        _stopping = true;
        Wake();
        _thread.Join();
        _work.Dispose();
    }

    private void Wake() => _work.Set();

    private void Run()
    {
        for (var last = false; !last;)
        {
            last = _stopping;
            var before = _queue.Failure;
            var count = _queue.CommitWaiting();
            _settled();
            if (_queue.Failure is { } failure && before is null)
            {
                LogFailing(failure);
            }
            else if (_queue.Failure is null && before is not null)
            {
                LogRecovered();
            }

            if (count > 1)
            {
                Thread.Sleep(Linger);
            }

            if (!_stopping)
            {
                _work.WaitOne(_queue.Failure is null ? Timeout.InfiniteTimeSpan : RetryInterval);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Leases cannot be stored, so none is granted until they can: {Reason}")]
    private partial void LogFailing(string reason);

    [LoggerMessage(LogLevel.Information, "Leases are being stored again")]
    private partial void LogRecovered();
}
