using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>Works out one switch's files, image and document, and checks that they fit together.</summary>
internal sealed class DeliveryBuilder(Site site, SwitchFacts facts, Profile? profile, LayerStack stack, ProblemList problems)
{
    private readonly SwitchFiles _source = new(site.Tree, facts, profile, stack);
    private readonly List<SiteImage> _neededImages = [];
    private readonly List<Claim> _claims = [];

    public Layer? Settling => _source.Settling;

    /// <summary>The files in images/ that the document has the switch fetch.</summary>
    public IReadOnlyList<SiteImage> NeededImages => _neededImages;

    public IReadOnlyList<Claim> Claims => _claims;

    public Delivery Build()
    {
        var files = _source.Collect(problems);
        var delivery = files.Remove(FileNames.Document, out var own) ? FromOperator(own, files) : Generate(files);
        problems.AddRange(_neededImages.Select(image => image.Problem).OfType<Problem>());
        var script = files.GetValueOrDefault(FileNames.Script)?.Planned;
        bool IsUsed(string name) => site.Tree.IncludedNames.Contains(name) || Mentions(own?.Planned, name) || Mentions(script, name);
        foreach (var layer in stack.Layers)
        {
            NameRules.CheckFiles(layer, IsUsed, problems);
        }

        return delivery;
    }

    private Delivery Generate(Dictionary<string, SwitchFile> files)
    {
        var image = ImageResolver.Resolve(site, stack.Strongest(settings => settings.Image), facts.NvosVersion, problems);
        var planned = Planned(files);
        var document = new GeneratedDocument(stack, image, planned, site.Options.Report, problems);
        if (image.Download is { } local)
        {
            _neededImages.Add(local);
        }

        foreach (var name in document.Fetches)
        {
            CheckFile(files[name], name, image);
        }

        var links = Follow(document.Sections, files, place => place);
        return new(document.Write)
        {
            Files = planned,
            Fetches = [.. document.Fetches.Concat(CheckLinkedFiles(links, image)).Distinct()],
            Sections = [.. document.Sections.Select(section => section.Name)],
            Image = image,
        };
    }

    private Delivery FromOperator(SwitchFile own, Dictionary<string, SwitchFile> files)
    {
        var document = own.HasFailed ? null : OperatorDocument.Read(own.Planned.Content, own.Source.Path, own.Origin, problems);
        var links = Follow(document?.Sections ?? [], files, own.Origin ?? (place => place));
        var image = links.Find(link => link.Section.Kind == DocumentGrammar.Image) switch
        {
            null => new ImageChoice(ImageChoiceKind.None, $"{own.Source.Path} installs no image."),
            { Image: { } local } => ImageResolver.Local(local),
            var link => ImageResolver.Remote(link.Url),
        };
        if (document is not null)
        {
            HiddenByDocument.Check(stack, own.Source, links, image, problems);
        }

        var content = document?.Content ?? own.Planned.Content;
        return new(_ => content)
        {
            Files = Planned(files),
            Fetches = [.. CheckLinkedFiles(links, image).Distinct()],
            Sections = [.. document?.Sections.Select(section => section.Name) ?? []],
            Image = image,
            OperatorDocument = own.Planned with { Content = content },
        };
    }

    private List<Link> Follow(IEnumerable<Section> sections, Dictionary<string, SwitchFile> files, Func<Place, Place> origin)
    {
        var links = new LinkRules(site, facts, profile, files, problems).Follow(sections, origin);
        _neededImages.AddRange(links.Select(link => link.Image).OfType<SiteImage>());
        return links;
    }

    /// <summary>Checks each file of ours that a written URL fetches by the rules of its section, whatever its name.</summary>
    private List<string> CheckLinkedFiles(List<Link> links, ImageChoice image)
    {
        var ours = links.FindAll(link => link.File is not null);
        foreach (var link in ours)
        {
            CheckFile(link.File!, link.Section.Kind switch
            {
                DocumentGrammar.StartupFile => FileNames.Startup,
                DocumentGrammar.CommandsList => FileNames.Commands,
                DocumentGrammar.Script => FileNames.Script,
                _ => "",
            }, image);
        }

        return ours.ConvertAll(link => link.File!.Planned.Name);
    }

    private void CheckFile(SwitchFile file, string role, ImageChoice image)
    {
        var findings = file.CheckAs(role);
        problems.AddRange(findings.Problems);
        var isShared = !file.Source.IsTemplate && profile?.Folder?.Files.Contains(file.Source) != true;
        IdentityRules.Check(site, profile, findings, isShared, problems);
        _claims.AddRange(IdentityRules.Claims(profile, findings));
        if (role == FileNames.Script)
        {
            var release = image.Kind == ImageChoiceKind.None ? NvosVersion.In(facts.NvosVersion) : image.Version;
            ScriptRules.CheckRelease(release, file.Source.Place, problems);
        }
    }

    private static Dictionary<string, PlannedFile> Planned(Dictionary<string, SwitchFile> files) =>
        files.ToDictionary(pair => pair.Key, pair => pair.Value.Planned, FileNames.Comparer);

    private static bool Mentions(PlannedFile? file, string name) =>
        file is not null && Encoding.UTF8.GetString(file.Content.Span).Contains($"/{name}", StringComparison.OrdinalIgnoreCase);
}
