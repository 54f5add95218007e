using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using ZtpAppliance.Dhcp.Configuration;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>
/// The further outputs that <c>loggers</c> in a Kea file asks for; they follow a reload. <c>kea-dhcp4</c> or <c>kea-dhcp6</c>
/// takes all that the appliance logs, and a logger below it, such as <c>kea-dhcp4.packets</c>, the lines of the DHCP server.
/// </summary>
internal sealed partial class KeaLoggers(string syslogSocket = SyslogSink.SystemSocket) : ILogEventSink, IDisposable
{
    /// <summary>Kea does not roll a file whose <c>maxsize</c> is below this.</summary>
    private const long SmallestRolledFile = 204_800;

    private const string ConsoleTarget = "stdout";

    private readonly Lock _lock = new();
    private volatile Rule[] _onConsole = [];
    private (Rule[] Rules, ILogEventSink Sink)[] _outputs = [];

    /// <summary>The level of the appliance's own log.</summary>
    public LogEventLevel OwnLevel { get; set; } = LogEventLevel.Information;

    /// <summary>The lowest level that any output wants, the appliance's own included.</summary>
    public LoggingLevelSwitch Lowest { get; } = new();

    /// <param name="log">Hears of each output that cannot be opened.</param>
    public void Configure(IEnumerable<DhcpConfiguration> configurations, ILogger log)
    {
        List<LoggerSettings> loggers = [.. configurations.SelectMany(configuration => configuration.Process.Loggers)];
        var byTarget = loggers.SelectMany(logger => OutputsOf(logger, loggers), (logger, output) => new Rule(logger, output))
            .ToLookup(rule => rule.Output.Target == "stderr" ? ConsoleTarget : rule.Output.Target);
        lock (_lock)
        {
            Dispose();
            _onConsole = [.. byTarget[ConsoleTarget]];
            foreach (var target in byTarget.Where(target => target.Key != ConsoleTarget))
            {
                try
                {
                    _outputs = [.. _outputs, ([.. target], Open(target.First()))];
                }
                catch (Exception e) when (e is IOException or UnauthorizedAccessException)
                {
                    LogUnwritable(log, target.Key, e.Message);
                }
            }
        }

        Lowest.MinimumLevel = byTarget.SelectMany(target => target).Select(rule => rule.Level).Append(OwnLevel).Min();
    }

    /// <summary>
    /// The console has the appliance's own log already, so <c>stdout</c> and <c>stderr</c> can only add lines to it.
    /// </summary>
    public bool WantsOnConsole(LogEvent logEvent) => Array.Exists(_onConsole, rule => rule.Takes(logEvent));

    public void Emit(LogEvent logEvent)
    {
        lock (_lock)
        {
            foreach (var (_, sink) in _outputs.Where(output => Array.Exists(output.Rules, rule => rule.Takes(logEvent))))
            {
                sink.Emit(logEvent);
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            Array.ForEach(_outputs, output => ((IDisposable)output.Sink).Dispose());
            _outputs = [];
        }
    }

    private static IReadOnlyList<LogOutput> OutputsOf(LoggerSettings logger, List<LoggerSettings> all) =>
        logger.Outputs.Count > 0 ? logger.Outputs
        : all.Find(root => root.Name == logger.Name.Split('.')[0] && root.Outputs.Count > 0)?.Outputs
            ?? [new(ConsoleTarget, 0, 0, true, null)];

    [LoggerMessage(LogLevel.Warning, "The log {Path} cannot be written: {Reason} Name a file in state/ in 'loggers'")]
    private static partial void LogUnwritable(ILogger log, string path, string reason);

    private ILogEventSink Open(Rule rule)
    {
        var output = rule.Output;
        if (output.SyslogFacility is { } facility)
        {
            return new SyslogSink(syslogSocket, facility, new KeaPattern(output.Pattern ?? KeaPattern.ForSyslog, rule.Logger.Name));
        }

        // Serilog would keep a failure to open the file to itself.
        Directory.CreateDirectory(Path.GetDirectoryName(output.Target)!);
        File.AppendAllText(output.Target, "");
        var rolls = output.MaxSize >= SmallestRolledFile;
        return new LoggerConfiguration().MinimumLevel.Verbose().WriteTo.File(
            new KeaPattern(output.Pattern ?? KeaPattern.ForFiles, rule.Logger.Name),
            output.Target,
            fileSizeLimitBytes: rolls ? output.MaxSize : null,
            buffered: !output.Flush,
            rollOnFileSizeLimit: rolls,
            retainedFileCountLimit: output.MaxVersions + 1).CreateLogger();
    }

    private sealed record Rule(LoggerSettings Logger, LogOutput Output)
    {
        public LogEventLevel Level { get; } = Logger.Severity switch
        {
            "DEBUG" => LogEventLevel.Debug,
            "INFO" => LogEventLevel.Information,
            "WARN" => LogEventLevel.Warning,
            "ERROR" => LogEventLevel.Error,
            "FATAL" => LogEventLevel.Fatal,
            _ => LevelAlias.Off,
        };

        public bool Takes(LogEvent logEvent) => logEvent.Level >= Level && (!Logger.Name.Contains('.', StringComparison.Ordinal)
            || (logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName) is ScalarValue { Value: string source }
                && source.StartsWith("ZtpAppliance.Dhcp.", StringComparison.Ordinal)));
    }
}
