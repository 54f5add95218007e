using System.Collections.Immutable;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// One attempt to provision a switch, with its content fixed when the document was fetched.
/// It is stored as JSON, so its property names are a stored format.
/// </summary>
public sealed record Run
{
    /// <summary>How often NVOS starts over by itself.</summary>
    public const int MaxAttempts = 10;

    internal static readonly TimeSpan MaxIdle = TimeSpan.FromDays(7);

    /// <summary>The secret in the run's URLs. It is never logged or shown.</summary>
    public required string Token { get; init; }

    /// <summary>Counts the runs of one switch from 1.</summary>
    public int Number { get; init; }

    /// <summary>Counts the runs since the last one that went well, from 1.</summary>
    public int Attempt { get; init; }

    public DateTimeOffset Started { get; init; }

    public DateTimeOffset LastActive { get; init; }

    /// <summary>The plan's fingerprint, which tells whether the profile has changed since.</summary>
    public required string Fingerprint { get; init; }

    /// <summary>The base URL that its document was written with.</summary>
    public required string Server { get; init; }

    /// <summary>The operator wrote the document, so the switch asks for its files by name and not by the run's URLs.</summary>
    public bool OwnDocument { get; init; }

    /// <summary>The document, then the other files.</summary>
    public ImmutableArray<RunFile> Files { get; init; } = [];

    public RunImage? Image { get; init; }

    /// <summary>The switch has done more than fetch the document.</summary>
    public bool Begun { get; init; }

    /// <summary>The addresses from which it has fetched, newest first.</summary>
    public ImmutableArray<string> Callers { get; init; } = [];

    public string? VersionBefore { get; init; }

    public string? VersionAfter { get; init; }

    public ImmutableArray<SectionResult> Sections { get; init; } = [];

    public RunOutcome Outcome { get; init; }

    public DateTimeOffset? Ended { get; init; }

    /// <summary>The files that the switch needs and has not yet fetched whole, the image first.</summary>
    public IEnumerable<string> Outstanding()
    {
        var files = Files.Where(file => file is { Needed: true, Delivered: false }).Select(file => file.Name);
        return Image is { Delivered: false } ? files.Prepend(Image.Name) : files;
    }

    public RunFile? FindFile(string name) => Files.FirstOrDefault(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Whether a file that is asked for by name comes from this run. Beside a generated document, those are the ones that the
    /// switch's script or commands may fetch while the run is under way.
    /// </summary>
    internal bool Fixes(string name, DateTimeOffset now) => IsOpen(now) && (OwnDocument
        || (Begun && now - LastActive < Verdict.InstallWithin
            && FindFile(name) is { Needed: false, Name: not Delivery.ReportName }));

    internal bool IsOpen(DateTimeOffset now) => Outcome == RunOutcome.Open && now - LastActive <= MaxIdle;
}

public enum RunOutcome
{
    Open,
    Provisioned,
    Failed,

    /// <summary>A later run, or a replacement switch, took its place before the switch gave any word.</summary>
    Superseded,
}

/// <param name="Sha256">The key of its content in the store.</param>
/// <param name="Needed">The document refers to it.</param>
public sealed record RunFile(string Name, string Sha256, long Length, bool Needed, bool Delivered = false);

/// <param name="Identity">Tells this very file from another that was put there under the same name.</param>
public sealed record RunImage(string Name, string Identity, long Length, string? Sha256, bool Delivered = false)
{
    /// <param name="anyCopy">Take another node's copy too, which can be told only by its length and its checksum, if it has one.</param>
    public bool Is(SiteImage image, bool anyCopy) =>
        image.Identity == Identity || (anyCopy && image.IsReady && (image.Size, image.Sha256) == (Length, Sha256));
}

/// <param name="Result">The switch's word in lower case, such as success or failed.</param>
/// <param name="Ignored">A failure of this section does not fail the run.</param>
public sealed record SectionResult(string Name, string Result, bool Ignored = false);
