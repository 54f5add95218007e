namespace ZtpAppliance.Ztp.Editing;

/// <summary>What an edit of the site did, or why it did nothing.</summary>
/// <param name="Changed">Paths from the site folder, for <see cref="Sites.SiteWatcher.RescanAsync"/>.</param>
/// <param name="Refusal">Whole sentences: what stands in the way, and what to do.</param>
public sealed record EditResult(IReadOnlyList<string> Changed, string? Refusal = null)
{
    internal static EditResult Refused(string why) => new([], Documents.Printable.Line(why));
}

/// <summary>Stops an edit before it has written anything.</summary>
internal sealed class EditRefusedException(string message) : Exception(message);
