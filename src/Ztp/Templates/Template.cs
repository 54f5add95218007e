using System.Globalization;
using System.Text.RegularExpressions;
using Fluid;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>A parsed Liquid file. With a syntax error it has no <see cref="Body"/>.</summary>
internal sealed partial record Template(IFluidTemplate? Body, IReadOnlyList<Problem> Problems)
{
    private static readonly FluidParser Parser = MakeParser();

    public static Template Parse(string text, string path)
    {
        var problems = new ProblemList();
        if (!Parser.TryParse(text, out var parsed, out var error))
        {
            var match = ParserMessage().Match(error);
            int Number(int group) => match.Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
            problems.Error(new(path, Number(2), Number(3)), "template-syntax",
                $"This is not valid Liquid: {(match.Success ? match.Groups[1].Value : error.Split('\n')[0]).TrimEnd('.')}.",
                "Check the tag here, and that every if and for above it is closed.");
            return new(null, problems);
        }

        var body = new StrictRewriter(text, new(path, text), problems).VisitTemplate(parsed);
        return new(problems.HasErrors ? null : body, problems);
    }

    /// <summary>The files, without their folders, that a template includes by a fixed name.</summary>
    public static IEnumerable<string> IncludedNames(string text) =>
        Include().Matches(text).Select(match => FileNames.Served(Path.GetFileName(match.Groups[1].Value)));

    private static FluidParser MakeParser()
    {
        var parser = new FluidParser(new FluidParserOptions { AllowLiquidTag = true });

        // These write values by themselves, past the guards; one of them writes HTML.
        foreach (var tag in (string[])["cycle", "tablerow", "ifchanged"])
        {
            parser.RegisteredTags.Remove(tag);
        }

        return parser;
    }

    [GeneratedRegex(@"\A(.*?) at \(([0-9]{1,9}):([0-9]{1,9})\)")]
    private static partial Regex ParserMessage();

    [GeneratedRegex("""\b(?:include|render)\s+['"]([^'"\n]+)['"]""")]
    private static partial Regex Include();
}
