using System.Globalization;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>
/// One line for each event, whatever its values hold. The journal adds its own time, and reads the level from a prefix.
/// </summary>
internal sealed class LineFormatter(bool toJournal) : ITextFormatter
{
    private static readonly MessageTemplateTextFormatter Message = new("{Message:l}", CultureInfo.InvariantCulture);

    /// <summary>The level's number in syslog (RFC 5424 6.2.1), and its name.</summary>
    public static (int Severity, string Name) Describe(LogEventLevel level) => level switch
    {
        >= LogEventLevel.Error => (3, "ERROR"),
        LogEventLevel.Warning => (4, "WARN"),
        LogEventLevel.Information => (6, "INFO"),
        _ => (7, "DEBUG"),
    };

    public static string MessageOf(LogEvent logEvent)
    {
        using var message = new StringWriter(CultureInfo.InvariantCulture);
        Message.Format(logEvent, message);
        return Printable.Line(message.ToString());
    }

    public void Format(LogEvent logEvent, TextWriter output)
    {
        var (priority, name) = Describe(logEvent.Level);
        var prefix = toJournal
            ? $"<{priority}>"
            : string.Create(CultureInfo.InvariantCulture, $"{logEvent.Timestamp:yyyy-MM-dd HH:mm:ss.fff} {name,-5} ");
        output.WriteLine(prefix + MessageOf(logEvent));
        foreach (var line in logEvent.Exception?.ToString().Split('\n') ?? [])
        {
            output.WriteLine($"{prefix}    {Printable.Line(line)}");
        }
    }
}
