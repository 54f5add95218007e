namespace ZtpAppliance.Simulator;

public sealed record SimulatorOptions
{
    public const double DefaultTimeScale = 0.01;

    /// <summary>Multiplies the switch's own pauses, such as a reboot. The network's timeouts stay as they are.</summary>
    public double TimeScale { get; init; } = DefaultTimeScale;

    /// <summary>For a TFTP URL that names no port, which options 66 and 67 cannot.</summary>
    public int TftpPort { get; init; } = 69;

    /// <summary>The port of the server in option 7; null sends no syslog.</summary>
    public int? SyslogPort { get; init; } = 514;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Told of each change, on any thread.</summary>
    public Action<SwitchReport>? Observer { get; init; }
}
