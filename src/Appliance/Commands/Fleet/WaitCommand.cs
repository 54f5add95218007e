using System.CommandLine;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class WaitCommand
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromMilliseconds(500);

    public static Command Create()
    {
        var serials = SwitchArgument.Many("SERIAL");
        Option<string> timeout = new("--timeout")
        {
            Description = "Give up after this long, such as 90s, 30m or 2h; 0 looks once.",
            HelpName = "TIME",
            DefaultValueFactory = _ => "1h",
        };
        Option<string> until = new("--until")
        {
            Description = "With 'delivered', a switch that has fetched all its files counts, though it has given no word.",
            DefaultValueFactory = _ => "provisioned",
        };
        until.AcceptOnlyFromAmong("provisioned", "delivered");
        Command command = new("wait", "Wait until switches are provisioned. Exit 1 if one fails or the time runs out.")
        {
            serials, timeout, until,
        };
        command.SetAction((parsed, stop) =>
        {
            var text = parsed.GetRequiredValue(timeout);
            var limit = Figures.ParseSpan(text)
                ?? throw new CommandException(
                    $"--timeout is {Printable.Quote(text)}. Write a time such as 90s, 30m or 2h.", Cli.Usage);
            return Wait(ControlClient.For(parsed), [.. parsed.GetRequiredValue(serials).Distinct()],
                parsed.GetRequiredValue(until), limit, stop);
        });
        return command;
    }

    private static async Task<int> Wait(
        ControlClient server, List<string> pending, string goal, TimeSpan limit, CancellationToken stop)
    {
        var started = TimeProvider.System.GetTimestamp();
        var seen = pending.ToDictionary(name => name, name => Ask(server, name));
        while (true)
        {
            foreach (var name in pending.Where(name => HasEnded(seen[name])).ToList())
            {
                Console.WriteLine(Describe(name, seen[name]));
                pending.Remove(name);
            }

            if (pending.Count == 0)
            {
                return seen.Values.Any(view => view?.State == "failed") ? Cli.Failed : Cli.Fine;
            }

            if (TimeProvider.System.GetElapsedTime(started) >= limit)
            {
                pending.ForEach(name => Console.WriteLine(Describe(name, seen[name])));
                throw new CommandException($"After {Figures.Span(limit)}, {pending.Count} of {seen.Count} had not been {goal}.");
            }

            await Task.Delay(AskEvery, stop);
            try
            {
                pending.ForEach(name => seen[name] = Ask(server, name));
            }
            catch (IOException)
            {
                // The server is restarting; runs survive that, so the wait does too.
            }
        }

        bool HasEnded(SwitchView? view) => view?.State is "provisioned" or "failed" || view?.State == goal;
    }

    private static SwitchView? Ask(ControlClient server, string name)
    {
        try
        {
            return server.Send("GET", ControlClient.SwitchPath(name), AdminJson.Default.SwitchView);
        }
        catch (ControlException e) when (e.Status == 404)
        {
            return null;
        }
    }

    private static string Describe(string name, SwitchView? view) => Printable.Line(view is null
        ? $"{name}: it has not appeared and has no profile."
        : $"{view.Id}: {view.State}. {StatusTable.Note(view)}".TrimEnd());
}
