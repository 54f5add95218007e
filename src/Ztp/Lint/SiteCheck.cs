using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>A problem, once, with the names of the profiles whose plans have it.</summary>
public sealed record Finding(Problem Problem, IReadOnlyList<string> Switches);

/// <param name="Held">The names of the profiles whose switches would be held.</param>
/// <param name="ImageUsers">For each file in images/, the names of the profiles that install it.</param>
public sealed record CheckResult(IReadOnlyList<Finding> Findings, IReadOnlyList<string> Held, ILookup<string, string> ImageUsers);

/// <summary>Finds every problem of a site, by making the plan of every known switch and reading what no switch uses yet.</summary>
public static class SiteCheck
{
    private const string PlaceholderServer = "http://ztp.invalid";

    private static readonly IPAddress PlaceholderAddress = IPAddress.Parse("192.0.2.1");

    /// <summary>The facts of a switch that has not asked yet, with stand-ins for what only its request could tell.</summary>
    public static SwitchFacts Preview(Site site, Profile? profile) => new()
    {
        Server = site.Options.Network.BaseUrls is [var first, ..] ? first : PlaceholderServer,
        Serial = profile?.Serial ?? "UNKNOWN",
        Macs = profile?.Mac is { } mac ? [mac] : [],
        Port = profile?.Match ?? default,
        Address = profile?.Address4 ?? profile?.Address6 ?? PlaceholderAddress,
    };

    public static CheckResult Run(Site site)
    {
        var trials = TryAll(site);
        var findings = new OrderedDictionary<Problem, List<string>>();
        foreach (var problem in site.Problems.Concat(WithoutSwitches(site).Select(Secrets.Mask)))
        {
            findings.TryAdd(problem, []);
        }

        foreach (var trial in trials)
        {
            foreach (var problem in trial.Certain)
            {
                findings.TryAdd(problem, []);
                findings[problem].Add(trial.Name);
            }
        }

        var setTwice = IdentityRules.SetTwice(trials.SelectMany(trial => trial.Claims.Select(claim => (claim, trial.Name))));
        foreach (var (problem, switches) in ByProduct(trials, findings.ContainsKey).Concat(setTwice).ToList())
        {
            findings[problem] = switches;
        }

        return new(
            [.. findings.Select(pair => new Finding(pair.Key, pair.Value))
                .OrderBy(finding => finding.Problem.Place.File, StringComparer.Ordinal)
                .ThenBy(finding => (finding.Problem.Place.Line, finding.Problem.Place.Column))],
            [.. trials.Where(trial => trial.IsHeld).Select(trial => trial.Name)],
            ImageUsers(trials));
    }

    /// <summary>For each file in images/, the names of the profiles that install it.</summary>
    public static ILookup<string, string> ImageUsers(Site site) => site.Images.Count == 0 ? ImageUsers([]) : ImageUsers(TryAll(site));

    private static ILookup<string, string> ImageUsers(List<Trial> trials) =>
        trials.SelectMany(trial => trial.Images.Select(image => (image, trial.Name))).ToLookup(pair => pair.image, pair => pair.Name);

    /// <summary>
    /// What depends on a product that no profile states is a warning, unless it lies in that product's layer and hits every switch.
    /// </summary>
    private static IEnumerable<(Problem, List<string>)> ByProduct(List<Trial> trials, Func<Problem, bool> isListed)
    {
        var guessed = trials.Count(trial => trial.IsGuess);
        var cases = from trial in trials
                    from possible in trial.Possible
                    where !isListed(possible.Problem)
                    group trial.Name by possible;
        foreach (var switches in cases)
        {
            var (problem, product) = switches.Key;
            var isInLayer = problem.Place.File.StartsWith($"{product.Place.File}/", StringComparison.Ordinal);
            var doubtful = problem with { Severity = Severity.Warning, Message = $"On a {product.Name}: {problem.Message}" };
            yield return (isInLayer && switches.Count() == guessed ? problem : doubtful, [.. switches]);
        }
    }

    private static List<Trial> TryAll(Site site)
    {
        Profile?[] profiles = [.. site.Profiles, .. site.Options.ProvisionUnknown ? [null] : Array.Empty<Profile?>()];
        return [.. profiles.AsParallel().AsOrdered().Select(profile => Try(site, profile))];
    }

    /// <summary>Plans one switch. Where its product is not stated, it is tried as each product that has a layer.</summary>
    private static Trial Try(Site site, Profile? profile)
    {
        var products = site.Tree.Shared.Products;
        var isGuess = profile?.Product is null && products.Count > 0;
        var facts = Preview(site, profile);
        var plans = (isGuess ? products.Keys : [profile?.Product ?? "UNKNOWN"])
            .Select(product => (Product: product, Plan: Planner.Plan(site, facts with { Product = product }, profile)))
            .Select(pair => (pair.Product, pair.Plan, Problems: ProblemsOf(pair.Plan).ToList()))
            .ToList();
        var certain = plans.Skip(1)
            .Aggregate(plans[0].Problems.AsEnumerable(), (common, next) => common.Intersect(next.Problems))
            .ToList();
        return new(
            profile?.Name ?? "(unknown switches)",
            isGuess,
            profile is not null && plans.TrueForAll(pair => pair.Plan.IsHeld),
            certain,
            [.. plans.SelectMany(pair => pair.Problems.Except(certain).Select(problem => (problem, products[pair.Product])))],
            plans[0].Plan.Claims,
            [.. plans.Select(pair => pair.Plan.Draft?.Image.Local?.Name).OfType<string>().Distinct()]);
    }

    private static IEnumerable<Problem> ProblemsOf(Plan plan) => plan.Hold is { Kind: HoldKind.NothingToDo } hold
        ? plan.Problems.Append(
            new(Severity.Error, plan.Profile?.Place ?? new(SiteLayout.Profiles), "nothing-to-do", hold.Reason, hold.NextStep))
        : plan.Problems;

    /// <summary>
    /// What can be told of files and layers without a switch, so that a new group is checked before its first member.
    /// </summary>
    private static ProblemList WithoutSwitches(Site site)
    {
        var problems = new ProblemList();
        foreach (var layer in site.Tree.Parts.Select(part => part.Layer))
        {
            problems.AddRange(layer.Files.Where(file => file.IsTemplate).SelectMany(file => file.Template.Problems));
            if (layer.IsSettling)
            {
                problems.Warning(layer.Place, "still-copying", "This is being written, so it was not checked.",
                    "Check again when the copy is done.");
            }
        }

        var shared = site.Tree.Shared.All.ToList();
        var texts = shared.SelectMany(layer => layer.Files)
            .Where(file => file.Name is FileNames.Document or FileNames.Script)
            .Select(file => file.Text)
            .ToList();
        foreach (var layer in shared)
        {
            NameRules.CheckFiles(layer, name => site.Tree.IncludedNames.Contains(name)
                || texts.Exists(text => text.Contains($"/{name}", StringComparison.OrdinalIgnoreCase)), problems);
            NameRules.CheckGroup(site.Tree.Shared, layer.Settings.Group, problems);
            ImageResolver.Resolve(site, layer.Settings.Image, running: null, problems);
            foreach (var file in layer.Files.Where(file => file is { IsServed: true, IsTemplate: false }))
            {
                problems.AddRange(file.Findings.Problems);
                if (file.Name == FileNames.Document)
                {
                    OperatorDocument.Read(file.Content, file.Path, origin: null, problems);
                }
            }
        }

        foreach (var image in site.Images.Where(image => image.State == ImageState.Copying))
        {
            problems.Warning(new($"{SiteLayout.Images}/{image.Name}"), "still-copying", "The image is still being copied.",
                "Let the copy finish.");
        }

        return problems;
    }

    /// <param name="Certain">The problems that the switch has as whichever product.</param>
    private sealed record Trial(
        string Name,
        bool IsGuess,
        bool IsHeld,
        List<Problem> Certain,
        List<(Problem Problem, Layer Product)> Possible,
        IReadOnlyList<Claim> Claims,
        List<string> Images);
}
