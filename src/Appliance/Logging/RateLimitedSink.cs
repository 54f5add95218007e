using Serilog.Core;
using Serilog.Events;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>Keeps a flood on the wire from filling the disk with log lines. It is called from one thread.</summary>
internal sealed class RateLimitedSink(Logger outputs) : ILogEventSink, IDisposable
{
    /// <summary>Enough for every line of a thousand switches that are powered on together.</summary>
    internal const int Burst = 20_000;

    internal const int LinesPerSecond = 200;

    /// <summary>Errors may overdraw by this much, so that a flood of lesser lines does not hide them.</summary>
    private const int ErrorReserve = 100;

    private double _allowance = Burst;
    private DateTimeOffset _last;
    private long _dropped;

    public void Emit(LogEvent logEvent)
    {
        _allowance = Math.Min(Burst, _allowance + (Math.Max(0, (logEvent.Timestamp - _last).TotalSeconds) * LinesPerSecond));
        _last = logEvent.Timestamp;

        // Once lines are being dropped, a second's worth must build up first, so that the notice comes once a second at most.
        if (_allowance < (logEvent.Level >= LogEventLevel.Error ? -ErrorReserve : _dropped > 0 ? LinesPerSecond : 1))
        {
            _dropped++;
            return;
        }

        if (_dropped > 0 && _allowance >= LinesPerSecond)
        {
            outputs.Warning("{Dropped} log lines were dropped, since more than {Limit} a second came", _dropped, LinesPerSecond);
            _dropped = 0;
        }

        _allowance--;
        outputs.Write(logEvent);
    }

    public void Dispose() => outputs.Dispose();
}
