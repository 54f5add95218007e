using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Images;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>All that one switch gets.</summary>
public sealed class Delivery
{
    public const string DocumentName = "ztp.json";

    /// <summary>The report script's name among a run's files. No profile may use it.</summary>
    public const string ReportName = "ztp-report.sh";

    /// <summary>The report's section in a generated document.</summary>
    public const string ReportSection = "06-provisioning-script";

    private readonly Func<string, ReadOnlyMemory<byte>> _document;

    internal Delivery(Func<string, ReadOnlyMemory<byte>> document) => _document = document;

    /// <summary>Every file but the document and the report, by name without regard to case.</summary>
    public required IReadOnlyDictionary<string, PlannedFile> Files { get; init; }

    /// <summary>The names in <see cref="Files"/> that the document tells the switch to fetch, in order.</summary>
    public required IReadOnlyList<string> Fetches { get; init; }

    /// <summary>The names of the document's sections, in the order in which the switch runs them.</summary>
    public required IReadOnlyList<string> Sections { get; init; }

    public required ImageChoice Image { get; init; }

    /// <summary>The operator's own ztp.json; null where the document is generated.</summary>
    public PlannedFile? OperatorDocument { get; init; }

    public bool HasReport => OperatorDocument is null && Sections.Contains(ReportSection);

    /// <summary>
    /// Changes exactly when the document, a file or the image's content would. A file that only moved does not count.
    /// </summary>
    public string Fingerprint => field ??= ComputeFingerprint();

    /// <summary>
    /// The document for a run whose files are at <c>runUrl/NAME</c> and whose image is at <c>runUrl/images/NAME</c>.
    /// </summary>
    public ReadOnlyMemory<byte> Document(string runUrl) => _document(runUrl.TrimEnd('/'));

    private string ComputeFingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Document("").Span);
        foreach (var file in Files.Values.OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"\0{file.Name.ToUpperInvariant()}\0{file.Sha256}"));
        }

        hash.AppendData(Encoding.UTF8.GetBytes($"\0{Image.Download?.Identity}"));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

/// <summary>A file in its final bytes. All are held in memory, since none may be larger than 16 MiB.</summary>
/// <param name="Place">The file or template that it came from.</param>
/// <param name="Hidden">The files of the same name in weaker layers.</param>
public sealed record PlannedFile(string Name, ReadOnlyMemory<byte> Content, Place Place, IReadOnlyList<Place> Hidden)
{
    /// <summary>In lower-case hex.</summary>
    public string Sha256 => field ??= Convert.ToHexStringLower(SHA256.HashData(Content.Span));
}

public enum ImageChoiceKind
{
    /// <summary>No layer names an image.</summary>
    None,
    Local,
    Url,

    /// <summary>Left out, because the switch runs that version already.</summary>
    AlreadyRunning,
}

/// <param name="Reason">A sentence for people, with secrets masked.</param>
public sealed record ImageChoice(ImageChoiceKind Kind, string Reason)
{
    /// <summary>The version that the switch should end up with, where the name tells it.</summary>
    public string? Version { get; init; }

    /// <summary>The file in images/ that the profile names, whether or not it is left out.</summary>
    public SiteImage? Local { get; init; }

    /// <summary>The file that the switch will download from us.</summary>
    public SiteImage? Download => Kind == ImageChoiceKind.Local ? Local : null;

    /// <summary>Another server's URL. It may hold a password.</summary>
    public string? Url { get; init; }
}
