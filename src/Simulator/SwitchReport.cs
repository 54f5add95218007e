using System.Collections.Immutable;

namespace ZtpAppliance.Simulator;

public enum ZtpStatus
{
    NotStarted,

    /// <summary>It has no lease yet, or no document.</summary>
    Discovering,
    InProgress,
    Success,
    Failed,

    /// <summary>It booted with a saved configuration, so ZTP did not run.</summary>
    Disabled,
}

/// <param name="Name">The last part of the URL's path.</param>
public sealed record ReceivedFile(string Name, string Url, long Length, string Sha256);

/// <param name="Failure">Why it failed; null if it did not.</param>
/// <param name="Ignored">Whether the section has <c>ignore-result</c>.</param>
public sealed record SectionResult(string Name, string? Failure, bool Ignored)
{
    internal bool FailsTheRun => Failure is not null && !Ignored;
}

/// <summary>All that can be seen of a simulated switch at one moment.</summary>
public sealed record SwitchReport(string Serial, string Product, string Version)
{
    internal const string FactoryHostname = "nvos";

    public ZtpStatus Status { get; init; }

    /// <summary>What it is doing, or how it ended. It may quote the network.</summary>
    public string Activity { get; init; } = "powered off";

    public string Hostname { get; init; } = FactoryHostname;

    /// <summary>The leased addresses, in the order of the ports.</summary>
    public ImmutableList<string> Addresses { get; init; } = [];

    /// <summary>How many documents it has started on since it was powered on.</summary>
    public int Attempts { get; init; }

    public int Reboots { get; init; }

    /// <summary>Those of the latest attempt.</summary>
    public ImmutableList<SectionResult> Sections { get; init; } = [];

    /// <summary>Every whole download since the last factory reset, in order.</summary>
    public ImmutableList<ReceivedFile> Received { get; init; } = [];

    /// <summary>The names of the files that make up the running configuration.</summary>
    public ImmutableList<string> Configuration { get; init; } = [];

    public bool Saved { get; init; }
}
