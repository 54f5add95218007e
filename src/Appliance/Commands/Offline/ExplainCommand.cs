using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class ExplainCommand
{
    public static Command Create()
    {
        Argument<string> serial = new("SERIAL") { Description = "The switch's serial, or its profile's name or hostname." };
        var json = Cli.JsonOption();
        Command command = new("explain", "Show what a switch would get, and which file decided each thing.") { serial, json };
        var described = new SwitchOptions(command);
        command.SetAction(parsed =>
        {
            var offline = OfflineSite.Load(parsed);
            var (facts, plan) = described.Plan(parsed, offline, parsed.GetRequiredValue(serial));
            var report = new PlanReport(offline.Site, facts, plan);
            if (parsed.GetValue(json))
            {
                Output.PrintJson(report.ToJson());
            }
            else
            {
                report.PrintSummary();
                report.PrintDetails();
            }

            return plan.IsHeld ? Cli.Failed : Cli.Fine;
        });
        return command;
    }
}
