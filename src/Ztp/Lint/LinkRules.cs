using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>A URL that the operator wrote for a section, and the file or image of ours that it leads to, if any.</summary>
internal sealed record Link(Section Section, string Url, SwitchFile? File = null, SiteImage? Image = null);

/// <summary>Follows the URLs of a document as the switch would, and reports those that lead to us and would get 404.</summary>
internal sealed class LinkRules(
    Site site, SwitchFacts facts, Profile? profile, Dictionary<string, SwitchFile> files, ProblemList problems)
{
    /// <summary>Stands in a dynamic URL for a value that only the switch knows.</summary>
    private const string Unknown = "(unknown)";

    public List<Link> Follow(IEnumerable<Section> sections, Func<Place, Place> origin)
    {
        List<Link> links = [];
        foreach (var section in sections)
        {
            if (UrlOf(section.Download) is { } url)
            {
                links.Add(Follow(new(section, url.Text), () => origin(url.Place)));
            }
        }

        return links;
    }

    private Link Follow(Link link, Func<Place> place)
    {
        switch (Urls.PathOn(link.Url, site.Options.Network.BaseUrls.Prepend(facts.Server)))
        {
            case null:
            case var _ when link.Url.Contains(Unknown, StringComparison.Ordinal):
                return link;
            case [var folder, var name] when folder.Is(SiteLayout.Images):
                var image = site.FindImage(name);
                if (image is null)
                {
                    problems.Add(ImageResolver.Missing(site, name, place()));
                }

                return link with { Image = image };
            case [var serial, _] when !serial.Is(facts.Serial ?? "") && site.Find(serial) is not null:
                return link;
            case var path:
                var isOwn = path is [_] || (path is [var owner, _] && owner.Is(facts.Serial ?? ""));
                var file = isOwn ? files.GetValueOrDefault(path[^1]) : null;
                if (file is null)
                {
                    problems.Error(place(), "url-not-found",
                        isOwn
                            ? $"This URL leads to us and would get 404: the switch has no file {Printable.Quote(path[^1])}."
                            : "This URL leads to us and would get 404: we serve /FILE, /SERIAL/FILE and /images/NAME.",
                        isOwn ? Suggestion.For(path[^1], files.Keys, "Add the file, or correct the URL.") : "Correct the URL.");
                }

                return link with { File = file };
        }
    }

    private ScalarNode? UrlOf(MapNode? download)
    {
        if (download?["url"] is { } url)
        {
            return (url is MapNode options ? options["source"] : url) as ScalarNode;
        }

        if ((download?["dynamic-url"] as MapNode)?["source"] is not MapNode source)
        {
            return null;
        }

        string? Text(string key) => (source[key] as ScalarNode)?.Text;
        var identifier = Text("identifier") switch
        {
            "serial-number" => facts.Serial,
            "product-name" => facts.Product,
            "hostname" => profile?.Hostname?.Split('.')[0],
            _ => null,
        };
        return new(source.Place, $"{Text("prefix")}{identifier ?? Unknown}{Text("suffix")}");
    }
}
