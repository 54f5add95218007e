namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>The parts of a Kea file that change no reply: control sockets, logs and scripts. Paths are full ones.</summary>
public sealed record ProcessSettings
{
    public IReadOnlyList<string> ControlSockets { get; init; } = [];

    public IReadOnlyList<LoggerSettings> Loggers { get; init; } = [];

    /// <summary>The programs that run_script entries name.</summary>
    public IReadOnlyList<string> Scripts { get; init; } = [];

    /// <summary>Null unless legal_log is named.</summary>
    public ForensicLogSettings? ForensicLog { get; init; }
}

/// <param name="Severity">FATAL, ERROR, WARN, INFO, DEBUG or NONE.</param>
public sealed record LoggerSettings(string Name, string Severity, int DebugLevel, IReadOnlyList<LogOutput> Outputs);

/// <param name="Target"><c>stdout</c>, <c>stderr</c>, <c>syslog</c>, <c>syslog:FACILITY</c> or a file.</param>
/// <param name="MaxSize">The size at which a file is rolled over; 0 for never.</param>
public sealed record LogOutput(string Target, long MaxSize, int MaxVersions, bool Flush, string? Pattern)
{
    /// <summary>In the order of their numbers (RFC 5424 6.2.1).</summary>
    private static readonly string[] Facilities =
    [
        "kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news", "uucp", "cron", "authpriv", "ftp",
        "ntp", "audit", "alert", "clock", "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7",
    ];

    /// <summary>Null unless the target is syslog with a known facility. Kea's default is local0.</summary>
    public int? SyslogFacility => (Target == "syslog" ? "syslog:local0" : Target).Split(':') is ["syslog", var name]
        && Array.IndexOf(Facilities, name.ToLowerInvariant()) is >= 0 and var number ? number : null;
}

/// <summary>A null part takes the appliance's default.</summary>
public sealed record ForensicLogSettings(string? Folder, string? BaseName);
