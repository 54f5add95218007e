using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>Finds what the <c>image</c> setting names: a URL, a file in images/, or the one file there with that version.</summary>
internal static class ImageResolver
{
    public const string MissingRule = "missing-image";

    /// <param name="running">The switch's NVOS version, if it is known.</param>
    public static ImageChoice Resolve(Site site, Setting<string>? setting, string? running, ProblemList problems)
    {
        if (setting is null || setting.Value.Is(ProfileSettings.NoImage))
        {
            return new(ImageChoiceKind.None, "No image is named, so none is installed.");
        }

        var isUrl = setting.Value.Contains("://", StringComparison.Ordinal);
        var name = isUrl || setting.Value.StartsWith($"{SiteLayout.Images}/", StringComparison.Ordinal)
            ? Urls.FileName(setting.Value)
            : setting.Value;
        var version = NvosVersion.In(name);
        var found = isUrl ? [] : Candidates(site, name);

        // A switch would download all of an image only to find that it has it.
        if (NvosVersion.Same(name, running))
        {
            return new(ImageChoiceKind.AlreadyRunning, $"The switch already runs {version}, so the image is left out.")
            {
                Version = version,
                Local = found is [var same] ? same : null,
            };
        }

        if (isUrl)
        {
            return Remote(setting.Value);
        }

        if (found is [var local])
        {
            return Local(local);
        }

        problems.Add(found.Count == 0 ? Missing(site, name, setting.Place) : new(Severity.Error, setting.Place, "ambiguous-image",
            $"{string.Join(" and ", found.Select(image => image.Name))} both fit {name}.", "Name the file instead of the version."));
        return new(ImageChoiceKind.None, $"No one file in images/ fits {Printable.Quote(name)}.") { Version = version };
    }

    public static ImageChoice Remote(string url) => new(ImageChoiceKind.Url, $"The switch fetches {Secrets.Mask(url)}.")
    {
        Version = NvosVersion.In(Urls.FileName(url)),
        Url = url,
    };

    public static ImageChoice Local(SiteImage image) =>
        new(ImageChoiceKind.Local, $"The switch installs images/{image.Name}.") { Version = image.Version, Local = image };

    public static Problem Missing(Site site, string name, Place place) => new(
        Severity.Error, place, MissingRule, $"The image {Secrets.Quote(name)} is not in images/.",
        site.Images.Count == 0
            ? "Copy it there, or run ztp images add."
            : $"Copy it there, or name one of: {string.Join(", ", site.Images.Take(8).Select(image => image.Version ?? image.Name))}.");

    private static List<SiteImage> Candidates(Site site, string name) => site.FindImage(name) is { } named
        ? [named]
        : [.. site.Images.Where(image => Path.GetFileNameWithoutExtension(image.Name).Is(name)
            || (image.Version is not null && (name.Is(image.Version) || name.Is($"nvos-{image.Version}"))))];
}
