using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>
/// Finds what an operator's ztp.json leaves unused. In a stronger layer than the document that is an error, since whoever
/// put it there expects it to win; in the same layer it is a warning; in a weaker one it is the document's right.
/// </summary>
internal static class HiddenByDocument
{
    public static void Check(LayerStack stack, SourceFile document, List<Link> links, ImageChoice image, ProblemList problems)
    {
        var rank = stack.RankOf(layer => layer.Files.Contains(document));
        void Report(int at, Place place, string what, bool isVital, string fix)
        {
            if (at >= rank)
            {
                problems.Add(new(at > rank && isVital ? Severity.Error : Severity.Warning, place, "hidden-by-document",
                    $"{what} has no effect, because {document.Path} is served instead of a generated document.", fix));
            }
        }

        foreach (var name in (string[])[FileNames.Startup, FileNames.Commands, FileNames.Script])
        {
            // The URL may reach us under a name that we do not know, so any that ends in the file's name counts.
            if (stack.Files()[name].LastOrDefault() is { } file
                && !links.Exists(link => FileNames.Comparer.Equals(Urls.FileName(link.Url), name)))
            {
                Report(stack.RankOf(layer => layer.Serves(name)), file.Place, $"This {name}", true,
                    $"Have the document fetch {{{{ server }}}}/{name}, or remove one of the two.");
            }
        }

        const string Fix = "Put it in the document, or remove one of the two.";
        if (stack.Strongest(settings => settings.Image) is { } named && !Fits(named.Value, image))
        {
            Report(stack.RankOf(layer => layer.Settings.Image is not null), named.Place, "This image", true, Fix);
        }

        if (stack.Strongest(settings => settings.Ping) is { Value.Length: > 0 } ping)
        {
            Report(stack.RankOf(layer => layer.Settings.Ping is not null), ping.Place, "ping", false, Fix);
        }

        if (stack.Sections is { Entries.Count: > 0 } sections)
        {
            Report(stack.RankOf(layer => layer.Settings.Sections is not null), sections.Place, "sections", false, Fix);
        }
    }

    private static bool Fits(string named, ImageChoice image) => image.Kind == ImageChoiceKind.None
        ? named.Is(ProfileSettings.NoImage)
        : named == image.Url || named.Is(image.Local?.Name ?? Urls.FileName(image.Url!)) || NvosVersion.Same(named, image.Version);
}
