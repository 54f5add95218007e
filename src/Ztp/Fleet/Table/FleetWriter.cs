using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The one thread that writes the table to the store and reads other nodes' changes back.</summary>
internal sealed partial class FleetWriter : IDisposable
{
    /// <summary>Small enough that a lease never waits long behind one transaction.</summary>
    private const int BatchSize = 256;

    /// <summary>Writing behind rests this many times as long as it worked, which leaves the machine to DHCP.</summary>
    private const int RestFactor = 12;

    private const int MaxRounds = 8;

    private static readonly TimeSpan Gather = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PruneEvery = TimeSpan.FromHours(1);

    private readonly SwitchTable _table;
    private readonly IFleetStore _store;
    private readonly ILogger _log;
    private readonly ConcurrentQueue<(string Id, TaskCompletionSource Done)> _saves = new();
    private readonly ManualResetEventSlim _wake = new(false, spinCount: 0);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Thread _thread;
    private TaskCompletionSource? _catchUp;
    private volatile bool _stopping;
    private volatile string? _fault;

    public FleetWriter(SwitchTable table, IFleetStore store, ILogger log)
    {
        (_table, _store, _log) = (table, store, log);
        _thread = new(Work) { Name = "fleet writer", IsBackground = true };
        _thread.Start();
    }

    public string? Fault => _fault;

    public void Wake() => _wake.Set();

    public Task Save(string id)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _saves.Enqueue((id, done));
        Wake();
        return done.Task;
    }

    public Task CatchUp()
    {
        var fresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var waiting = Interlocked.CompareExchange(ref _catchUp, fresh, null) ?? fresh;
        Wake();
        return _fault is null ? waiting.Task : Task.CompletedTask;
    }

    /// <summary>Stores what is left, if the store will take it. Nothing may change the table after this.</summary>
    public void Dispose()
    {
        _stopping = true;
        Wake();
        _thread.Join();
        _wake.Dispose();
    }

    private void Work()
    {
        TimeSpan? writeAt = null;
        var pollAt = _store.IsShared ? PollEvery : TimeSpan.MaxValue;
        var pruneAt = TimeSpan.FromMinutes(1);
        while (!_stopping)
        {
            SaveAwaited();
            if (Volatile.Read(ref _catchUp) is not null || _clock.Elapsed >= pollAt)
            {
                var waiting = Interlocked.Exchange(ref _catchUp, null);
                Try(() => _table.Adopt(_store.ReadChanges()));
                waiting?.SetResult();
                pollAt = _clock.Elapsed + PollEvery;
            }

            if (_clock.Elapsed >= writeAt)
            {
                var start = _clock.Elapsed;
                var rest = Try(() => Write(_table.TakeUnsaved(BatchSize))) ? (_clock.Elapsed - start) * RestFactor : RetryAfter;
                writeAt = _table.HasUnsaved ? _clock.Elapsed + Min(rest, RetryAfter) : null;
            }

            if (_clock.Elapsed >= pruneAt)
            {
                Try(_store.Prune);
                pruneAt = _clock.Elapsed + PruneEvery;
            }

            writeAt ??= _table.HasUnsaved ? _clock.Elapsed + Gather : null;
            var pause = Min(writeAt ?? pruneAt, pollAt) - _clock.Elapsed;
            _wake.Wait(_saves.IsEmpty ? (int)Math.Max(0, Math.Ceiling(pause.TotalMilliseconds)) : 0);
            _wake.Reset();
        }

        SaveAwaited();
        while (_table.HasUnsaved && Try(() => Write(_table.TakeUnsaved(BatchSize))))
        {
        }
    }

    private void SaveAwaited()
    {
        List<(string Id, TaskCompletionSource Done)> saves = [];
        while (saves.Count < BatchSize && _saves.TryDequeue(out var save))
        {
            saves.Add(save);
        }

        var stored = saves.Count == 0 || Try(() => Write([.. saves.Select(save => save.Id)]));
        foreach (var (_, done) in saves)
        {
            _ = stored ? done.TrySetResult() : done.TrySetException(new FleetStoreException(_fault!));
        }
    }

    private void Write(List<string> ids)
    {
        for (var round = 0; _table.Prepare(ids) is { Count: > 0 } attempts; round++)
        {
            IReadOnlyList<StoredSwitch>? refused = null;
            try
            {
                refused = round < MaxRounds
                    ? _store.Commit([.. attempts.Select(attempt => attempt.Write)])
                    : throw new FleetStoreException($"Other nodes keep changing switch {ids[0]}.");
            }
            finally
            {
                _table.Settle(attempts, refused);
            }

            Recover();
            ids = [.. refused.Select(stored => stored.Id)];
        }
    }

    private bool Try(Action work)
    {
        try
        {
            work();

            // A read that works says nothing of a disk that is full, so it ends a fault only if there is nothing to write.
            if (!_table.HasUnsaved)
            {
                Recover();
            }

            return true;
        }
        catch (FleetStoreException e)
        {
            if (_fault is null)
            {
                LogFault(_log, e.Message);
            }

            _fault = e.Message;
            return false;
        }
    }

    private void Recover()
    {
        if (_fault is not null)
        {
            _fault = null;
            LogRecovered(_log);
        }
    }

    private static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    [LoggerMessage(LogLevel.Error, "Runs and timelines cannot be stored, so no run starts until they can: {Reason}")]
    private static partial void LogFault(ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "Runs and timelines are being stored again")]
    private static partial void LogRecovered(ILogger log);
}
