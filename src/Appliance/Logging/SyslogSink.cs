using System.Globalization;
using System.Net.Sockets;
using System.Text;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>Sends lines to this machine's syslog as syslog(3) does. While nothing reads the socket, they are lost.</summary>
/// <param name="facility">Its number (RFC 5424 6.2.1).</param>
internal sealed class SyslogSink(string path, int facility, ITextFormatter formatter) : ILogEventSink, IDisposable
{
    public const string SystemSocket = "/dev/log";

    private readonly UnixDomainSocketEndPoint _daemon = new(path);
    private readonly Socket _socket = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { SendTimeout = 100 };

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter(CultureInfo.InvariantCulture);
        formatter.Format(logEvent, line);
        var (priority, time) = ((8 * facility) + LineFormatter.Describe(logEvent.Level).Severity, logEvent.Timestamp);
        var header = string.Create(CultureInfo.InvariantCulture, $"<{priority}>{time:MMM} {time.Day,2} {time:HH:mm:ss}");
        try
        {
            _socket.SendTo(Encoding.UTF8.GetBytes($"{header} ztp[{Environment.ProcessId}]: {line}".TrimEnd()), _daemon);
        }
        catch (SocketException)
        {
            // There is nowhere to report that logging failed, and the next line tries again.
        }
    }

    public void Dispose() => _socket.Dispose();
}
