using System.CommandLine;
using System.Text.Json;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class StatusCommand
{
    private const string Sample = """{"state": "leased", "addresses": [], "fixedAddresses": [], "since": "2000-01-01T00:00Z", "run": 1}""";

    public static Command Create()
    {
        Argument<string[]> words = new("WORD") { Description = "Only switches with these words in a name, address or relay port." };
        Option<string[]> state = new("--state") { Description = "Only these states, such as failed,stalled.", HelpName = "STATE" };
        state.CompletionSources.Add(_ => SwitchFilter.StateNames);
        Option<string> product = new("--product") { Description = "Only this product." };
        Option<string> group = new("--group") { Description = "Only this group." };
        Option<string> rack = new("--rack") { Description = "Only switches whose variable 'rack' is this." };
        Option<bool> unknown = new("--unknown") { Description = "Only switches that wait for a profile." };
        Option<bool> watch = new("--watch", "-w") { Description = "Follow the switches and their downloads until interrupted." };
        var json = Cli.JsonOption();
        Command command = new("status", "List the switches, and why any of them is not going on.")
        {
            words, state, product, group, rack, unknown, watch, json,
        };
        command.SetAction(async (parsed, stop) =>
        {
            new Thread(Rehearse) { IsBackground = true }.Start();
            var query = new SwitchFilter
            {
                State = Joined(',', parsed.GetValue(state)),
                Product = parsed.GetValue(product),
                Group = parsed.GetValue(group),
                Rack = parsed.GetValue(rack),
                Unknown = parsed.GetValue(unknown) ? true : null,
                Search = Joined(' ', parsed.GetValue(words)),
            }.ToQuery();
            if (parsed.GetValue(words)?.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } flag)
            {
                throw new CommandException($"{Printable.Quote(flag)} is not known here. See 'ztp status --help'.", Cli.Usage);
            }

            var (server, asJson) = (ControlClient.For(parsed), parsed.GetValue(json));
            try
            {
                await (parsed.GetValue(watch)
                    ? new StatusWatch(server, query, asJson).Run(stop)
                    : Task.Run(() => Print(server, query, asJson), stop).WaitAsync(stop));
            }
            catch (ControlException e) when (e.Status == 400)
            {
                throw new CommandException(e.Message, Cli.Usage);
            }
        });
        return command;
    }

    /// <summary>Compiling the code that reads and shows a switch takes longer than the server's answer, so it is done meanwhile.</summary>
    private static void Rehearse() => _ = Describe(new[] { JsonElement.Parse(Sample) }.As(AdminJson.Default.SwitchView));

    private static string Describe(List<SwitchView> switches) =>
        $"{StatusTable.Of(switches, [], TimeProvider.System.GetUtcNow())}\n\n{StatusTable.Summary(switches)}";

    private static string? Joined(char separator, string[]? parts) => parts is null or [] ? null : string.Join(separator, parts);

    private static void Print(ControlClient server, string query, bool asJson)
    {
        // Asked alongside the list, since the server may have to test its database for it.
        var asking = Task.Run(() => server.Send("GET", "health"));
        if (asJson)
        {
            Listing.PrintJson(server.List("switches", query));
        }
        else if (server.List("switches", query).As(AdminJson.Default.SwitchView) is [_, ..] switches)
        {
            Console.WriteLine(Describe(switches));
        }
        else
        {
            Console.WriteLine(query is "" ? StatusTable.NoSwitches : "No switch fits.");
        }

        var health = JsonDocument.Parse(asking.GetAwaiter().GetResult()).RootElement;
        foreach (var (list, label) in new[] { ("problems", "Not serving"), ("warnings", "Warning") })
        {
            foreach (var sentence in health.GetProperty(list).EnumerateArray())
            {
                (asJson ? Console.Error : Console.Out).WriteLine($"{label}: {Printable.Line(sentence.GetString()!)}");
            }
        }
    }
}
