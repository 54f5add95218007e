using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>An address that a configuration gives to a management port.</summary>
internal sealed record StaticAddress(string Port, IPAddress Address, Place Place);

/// <summary>What is wrong in one file by itself, and what it sets that must also agree with the rest of the site.</summary>
internal sealed partial record FileFindings
{
    public static FileFindings None { get; } = new();

    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public Setting<string>? Hostname { get; init; }

    public IReadOnlyList<StaticAddress> Addresses { get; init; } = [];

    private Func<Place, Place>? Origin { get; init; }

    /// <param name="role">The special name whose rules apply.</param>
    /// <param name="origin">Leads from a place in a template's output to the place that wrote it; null for a plain file.</param>
    public static FileFindings Of(string role, ReadOnlySpan<byte> content, string path, Func<Place, Place>? origin)
    {
        if (role is not (FileNames.Startup or FileNames.Commands or FileNames.Script))
        {
            return None;
        }

        var text = Encoding.UTF8.GetString(content);
        var problems = new ProblemList();
        var found = None;
        if (role == FileNames.Script)
        {
            ScriptRules.Check(text, path, problems);
        }
        else if (text.AsSpan().ContainsAny('\0', '\e') || text.StartsWith(@"{\rtf", StringComparison.Ordinal))
        {
            problems.Error(new(path), "not-text", "This is not a plain text file.",
                "Save it as plain text, without formatting or colour codes.");
        }
        else if (origin is not null || !HasLiquid(text, path, problems))
        {
            found = role == FileNames.Startup ? StartupRules.Check(text, path, problems) : CommandRules.Check(text, path, problems);
        }

        // Finding an origin takes a pass over the text, so that of a value is left until a rule needs it.
        return found with { Origin = origin, Problems = [.. Trace(problems, origin)] };
    }

    /// <summary>Moves the problems of a template's output to the places that wrote it.</summary>
    public static IEnumerable<Problem> Trace(IEnumerable<Problem> problems, Func<Place, Place>? origin) =>
        origin is null ? problems : problems.Select(problem => problem with { Place = origin(problem.Place) });

    /// <summary>Where the operator wrote what stands at a place of <see cref="Hostname"/> or <see cref="Addresses"/>.</summary>
    public Place Locate(Place place) => Origin?.Invoke(place) ?? place;

    /// <summary>Reports a tag in a file that is no template, which a switch would get as it stands.</summary>
    public static bool HasLiquid(string text, string path, ProblemList problems)
    {
        if (LiquidTag().Match(text) is not { Success: true, Groups: [_, var tag] })
        {
            return false;
        }

        problems.Error(new LineIndex(path, text).PlaceOf(tag.Index), "not-a-template",
            $"{Printable.Quote(tag.Value)} would reach the switch as it stands.",
            $"Add {FileNames.TemplateSuffix} to the file's name.");
        return true;
    }

    [GeneratedRegex(@"^[^#\n]*?(\{\{-? *[A-Za-z_][^{}\n]*\}\}|\{%-? *[a-z][^{}\n]*%\})", RegexOptions.Multiline)]
    private static partial Regex LiquidTag();
}
