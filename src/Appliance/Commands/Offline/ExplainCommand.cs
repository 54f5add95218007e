using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class ExplainCommand
{
    public static Command Create()
    {
        Argument<string?> serial = new("SERIAL")
        {
            Description = "The switch's serial, or its profile's name or hostname. Leave it out to describe any other DHCP client.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = Cli.JsonOption();
        Command command = new("explain", "Show what a switch or a DHCP client would get, and what decided each thing.") { serial, json };
        var described = new SwitchOptions(command);
        var client = new ExplainClient(command);
        command.SetAction(parsed =>
        {
            var name = parsed.GetValue(serial);
            if (name is null && !client.IsDescribed(parsed))
            {
                throw new CommandException("Name a switch, or describe a DHCP client with --mac. See 'ztp explain --help'.", Cli.Usage);
            }

            var offline = OfflineSite.Load(parsed);
            if (name is null)
            {
                var answers = client.Explain(parsed, offline, null, null);
                Print(null, answers, parsed.GetValue(json));
                return answers.Exists(answer => answer.GetsAddress) ? Cli.Fine : Cli.Failed;
            }

            var (facts, plan) = described.Plan(parsed, offline, name);
            Print(new(offline.Site, facts, plan), client.Explain(parsed, offline, facts, plan.Profile), parsed.GetValue(json));
            return plan.IsHeld ? Cli.Failed : Cli.Fine;
        });
        return command;
    }

    private static void Print(PlanReport? plan, List<ClientReport> answers, bool asJson)
    {
        if (asJson)
        {
            var all = plan?.ToJson() ?? [];
            answers.ForEach(answer => all[answer.Key] = answer.ToJson());
            Output.PrintJson(all);
            return;
        }

        plan?.PrintSummary();
        answers.ForEach(answer => answer.Print());
        plan?.PrintDetails();
    }
}
