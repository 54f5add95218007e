using System.CommandLine;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class CheckCommand
{
    public static Command Create()
    {
        var json = Cli.JsonOption();
        Command command = new("check", "Find every mistake in ztp.yaml, the profiles and the images.") { json };
        command.SetAction(parsed => Check(parsed, parsed.GetValue(json)));
        return command;
    }

    private static int Check(ParseResult parsed, bool asJson)
    {
        ProblemList inSettings = [];
        var site = OfflineSite.Load(parsed, inSettings).Site;
        var result = SiteCheck.Run(site);
        List<Finding> findings = [.. inSettings.Select(problem => new Finding(Secrets.Mask(problem), [])), .. result.Findings];
        var errors = findings.Count(finding => finding.Problem.Severity == Severity.Error);
        if (asJson)
        {
            Output.PrintJson(Output.Array(findings.Select(finding =>
            {
                var item = Output.Json(finding.Problem);
                item["switches"] = Output.Array(finding.Switches);
                return item;
            })));
        }
        else
        {
            findings.ForEach(Print);
            var found = findings.Count == 0
                ? "no problems"
                : $"{Output.Count(errors, "error")}, {Output.Count(findings.Count - errors, "warning")}";
            var switches = Output.Count(site.Profiles.Count, "switch", "switches");
            Console.WriteLine($"Checked {switches} and {Output.Count(site.Images.Count, "image")}: {found}."
                + (result.Held.Count > 0 ? $" Held: {Output.Some(result.Held)}." : ""));
        }

        return errors > 0 ? Cli.Failed : Cli.Fine;
    }

    private static void Print(Finding finding)
    {
        var isObvious = finding.Switches is [var only]
            && finding.Problem.Place.File.Contains($"/{only}", StringComparison.OrdinalIgnoreCase);
        var concerned = finding.Switches.Count == 0 || isObvious
            ? ""
            : TextTable.Paint($" ({Output.Some(finding.Switches)})", TextTable.Dim);
        Console.WriteLine(Output.Line(finding.Problem) + concerned);
    }
}
