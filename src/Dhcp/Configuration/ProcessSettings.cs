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
public sealed record LogOutput(string Target, long MaxSize, int MaxVersions, bool Flush, string? Pattern);

/// <summary>A null part takes the appliance's default.</summary>
public sealed record ForensicLogSettings(string? Folder, string? BaseName);
