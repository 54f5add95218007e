using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using ZtpAppliance.Appliance.Configuration;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>Serilog, to the console or the journal and to an optional file.</summary>
internal static class LogSetup
{
    private const long FileBytes = 64 * 1024 * 1024;
    private const int FilesKept = 14;

    /// <summary>Lines are written on another thread and dropped when this many wait, so a blocked console cannot stop DHCP.</summary>
    private const int QueuedLines = 10_000;

    public static ILoggerFactory Create(Settings settings, bool verbose, KeaLoggers kea)
    {
        var log = settings.Start.Log;
        var toJournal = SystemdHelpers.IsSystemdService() || Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null;
        var level = verbose ? LogEventLevel.Debug : LevelOf(log.Level);
        kea.OwnLevel = level;
        var outputs = new LoggerConfiguration().MinimumLevel.Verbose()
            .WriteTo.Conditional(
                line => line.Level >= level || kea.WantsOnConsole(line), sink => sink.Console(Format(log, toJournal)))
            .WriteTo.Sink(kea);
        if (log.File is { } file)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            outputs.WriteTo.File(
                Format(log, toJournal: false),
                file,
                level,
                fileSizeLimitBytes: FileBytes,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: FilesKept);
        }

        var logger = new LoggerConfiguration()
            .MinimumLevel.ControlledBy(kea.Lowest)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal) // we report a failed start ourselves
            .WriteTo.Async(sink => sink.Sink(new RateLimitedSink(outputs.CreateLogger())), QueuedLines)
            .CreateLogger();
        return new SerilogLoggerFactory(logger, dispose: true);
    }

    private static ITextFormatter Format(LogSettings log, bool toJournal) =>
        log.Json ? new RenderedCompactJsonFormatter() : new LineFormatter(toJournal);

    private static LogEventLevel LevelOf(string name) => name switch
    {
        "debug" => LogEventLevel.Debug,
        "warning" => LogEventLevel.Warning,
        "error" => LogEventLevel.Error,
        _ => LogEventLevel.Information,
    };
}
