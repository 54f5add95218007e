using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;
using ZtpAppliance.Appliance.Logging;

namespace ZtpAppliance.Appliance.Tests.Limits;

public sealed class LogRateTests
{
    [Fact]
    public void A_flood_is_cut_off_and_counted_and_hides_no_error()
    {
        var written = new Lines();
        using var sink = new RateLimitedSink(new LoggerConfiguration().WriteTo.Sink(written).CreateLogger());
        void Log(int second, LogEventLevel level, string text) =>
            sink.Emit(new(DateTimeOffset.UnixEpoch.AddSeconds(second), level, null, new([new TextToken(text)]), []));

        for (var i = 0; i < RateLimitedSink.Burst + 5_000; i++)
        {
            Log(0, LogEventLevel.Warning, "flood");
        }

        Log(0, LogEventLevel.Error, "the disk is full");
        Log(2, LogEventLevel.Information, "calm");

        Assert.Equal(
            ["flood", "the disk is full", "5000 log lines were dropped, since more than 200 a second came", "calm"],
            written.Skip(RateLimitedSink.Burst - 1));
    }

    private sealed class Lines : List<string>, ILogEventSink
    {
        public void Emit(LogEvent logEvent) => Add(logEvent.RenderMessage(System.Globalization.CultureInfo.InvariantCulture));
    }
}
