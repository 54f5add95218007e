using System.CommandLine;
using System.Text.Json;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

/// <summary>The commands that do something to a switch.</summary>
internal static class ActionCommands
{
    public static IEnumerable<Command> Create() =>
    [
        Simple("hold", "Keep a switch from starting a run.", "POST", "/hold"),
        Simple("release", "Let a held switch go on.", "POST", "/release"),
        Adopt(),
        Replace(),
        Simple("forget", "Delete a switch's timeline and runs. Its profile and leases stay.", "DELETE", ""),
    ];

    private static Command Simple(string name, string description, string method, string route)
    {
        var serial = SwitchArgument.One("SERIAL");
        Command command = new(name, description) { serial };
        command.SetAction(parsed => Act(parsed, serial, method, route));
        return command;
    }

    private static Command Adopt()
    {
        var serial = SwitchArgument.One("SERIAL", "The serial of a switch with no profile.");
        Option<string> group = new("--group") { Description = "A folder under profiles/groups/." };
        Option<string> hostname = new("--hostname") { Description = "Its hostname." };
        Option<string> address = new("--address") { Description = "Its fixed address." };
        Command command = new("adopt", "Give an unknown switch a profile.") { serial, group, hostname, address };
        command.SetAction(parsed => Act(parsed, serial, "POST", "/adopt", JsonSerializer.Serialize(
            new Adoption(parsed.GetValue(group), parsed.GetValue(hostname), parsed.GetValue(address)),
            AdminJson.Default.Adoption)));
        return command;
    }

    private static Command Replace()
    {
        var old = SwitchArgument.One("OLD", "The serial or hostname of the switch that is gone.");
        var spare = SwitchArgument.One("NEW", "The serial of the spare.");
        Command command = new("replace", "Move a switch's profile and address to a spare.") { old, spare };
        command.SetAction(parsed => Act(
            parsed, old, "POST", "/replace",
            JsonSerializer.Serialize(new Replacement(parsed.GetRequiredValue(spare)), AdminJson.Default.Replacement)));
        return command;
    }

    private static void Act(ParseResult parsed, Argument<string> serial, string method, string route, string body = "")
    {
        var path = ControlClient.SwitchPath(parsed.GetRequiredValue(serial)) + route;
        var result = ControlClient.For(parsed).Send(method, path, AdminJson.Default.ChangeResult, body);
        foreach (var line in result.Files.Select(file => $"Changed {file}").Append(result.Message))
        {
            Console.WriteLine(Printable.Line(line));
        }
    }
}
