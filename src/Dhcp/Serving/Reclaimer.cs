using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>Runs one family's two timers of <c>expired-leases-processing</c>.</summary>
internal sealed class Reclaimer : IDisposable
{
    private readonly Chore _reclaim;
    private readonly Chore _flush;
    private volatile ExpirySettings? _settings;

    public Reclaimer(Family family, LeaseBook leases, TimeProvider time)
    {
        _reclaim = new(time, () => leases.ReclaimAsync(family, remove: KeepsNone));
        _flush = new(time, () => _settings is { } settings ? leases.FlushAsync(family, settings.HoldReclaimed) : Task.CompletedTask);
    }

    // With no flush timer nothing would ever delete a reclaimed lease.
    private bool KeepsNone => _settings is { FlushWait.Ticks: 0 } or { HoldReclaimed.Ticks: 0 };

    /// <param name="settings">Null while the family is not served; its leases are then left alone.</param>
    public void Follow(ExpirySettings? settings)
    {
        _settings = settings;
        _reclaim.Every(settings?.ReclaimWait ?? TimeSpan.Zero);
        _flush.Every(settings?.FlushWait ?? TimeSpan.Zero);
    }

    public void Dispose()
    {
        _reclaim.Dispose();
        _flush.Dispose();
    }

    private sealed class Chore : IDisposable
    {
        private static readonly TimeSpan LongestPeriod = TimeSpan.FromDays(30);

        private readonly Func<Task> _work;
        private readonly ITimer _timer;
        private TimeSpan _period;
        private bool _isRunning;

        public Chore(TimeProvider time, Func<Task> work)
        {
            _work = work;
            _timer = time.CreateTimer(state => _ = RunAsync(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        /// <summary>Zero is never. Setting the same period again does not put the next run off.</summary>
        public void Every(TimeSpan period)
        {
            if (period != _period)
            {
                _period = period;
                var wait = period == TimeSpan.Zero ? Timeout.InfiniteTimeSpan : period < LongestPeriod ? period : LongestPeriod;
                _timer.Change(wait, wait);
            }
        }

        public void Dispose() => _timer.Dispose();

        private async Task RunAsync()
        {
            if (Interlocked.Exchange(ref _isRunning, true))
            {
                return;
            }

            try
            {
                await _work().ConfigureAwait(false);
            }
            catch (LeaseStoreException)
            {
                // The writer has reported the store, and the next run takes up what is left.
            }
            finally
            {
                Volatile.Write(ref _isRunning, false);
            }
        }
    }
}
