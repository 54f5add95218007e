using System.CommandLine;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class RenderCommand
{
    public static Command Create()
    {
        Argument<string> serial = new("SERIAL") { Description = "The switch's serial, or its profile's name or hostname." };
        Argument<string> file = new("FILE") { Description = "Such as startup.yaml, commands.txt or ztp.json." };
        Option<bool> draft = new("--draft") { Description = "Print the file even though the switch is held." };
        Command command = new("render", "Print one file exactly as a switch would get it.") { serial, file, draft };
        var described = new SwitchOptions(command);
        command.SetAction(parsed =>
        {
            var (facts, plan) = described.Plan(parsed, OfflineSite.Load(parsed), parsed.GetRequiredValue(serial));
            if ((parsed.GetValue(draft) ? plan.Draft : plan.Delivery) is not { } delivery)
            {
                throw new CommandException($"The switch would be held, and get no file. {plan.Hold!.Reason} {plan.Hold.NextStep}"
                    + (plan.Draft is null ? "" : "\nAdd --draft to see the file all the same."));
            }

            var files = RunPreview.Files(delivery, facts.Server);
            var name = parsed.GetRequiredValue(file);
            if (!files.TryGetValue(name, out var content))
            {
                var others = Printable.Line(string.Join(", ", files.Keys.Order()));
                throw new CommandException($"The switch has no file {Printable.Quote(name)}. It has: {others}.");
            }

            Output.Warn(plan.Problems);
            using var output = Console.OpenStandardOutput();
            output.Write(content.Span);
            return plan.IsHeld
                ? throw new CommandException($"This is a draft; the switch would be held. {plan.Hold.Reason}")
                : Cli.Fine;
        });
        return command;
    }
}
