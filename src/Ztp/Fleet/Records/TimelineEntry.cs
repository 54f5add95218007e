namespace ZtpAppliance.Ztp.Fleet;

/// <summary>One line of a switch's timeline. It is stored as JSON, so its property names are a stored format.</summary>
public sealed record TimelineEntry(EntryKind Kind, string Text)
{
    /// <summary>Counts the entries of one switch from 1.</summary>
    public int Number { get; init; }

    public DateTimeOffset At { get; init; }

    /// <summary>How often it happened; repeats collapse into one entry.</summary>
    public int Count { get; init; } = 1;

    /// <summary>When it happened last, if it repeated.</summary>
    public DateTimeOffset? LastAt { get; init; }

    /// <summary>The number of the run that it belongs to.</summary>
    public int? Run { get; init; }

    public Transfer? Transfer { get; init; }
}

public enum EntryKind
{
    Dhcp,
    Run,
    File,
    Version,
    Refusal,
    Section,
    Report,
    Operator,
    State,
}

/// <summary>The figures of one download.</summary>
/// <param name="Bytes">How much was sent, of a file of <paramref name="Length"/> bytes.</param>
public sealed record Transfer(string Name, string Protocol, long Bytes, long Length, double Seconds, string? Sha256);
