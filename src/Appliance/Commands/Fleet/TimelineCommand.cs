using System.CommandLine;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class TimelineCommand
{
    public static Command Create()
    {
        var (serial, json) = (SwitchArgument.One("SERIAL"), Cli.JsonOption());
        Command command = new("timeline", "Show all that happened to one switch.") { serial, json };
        command.SetAction(parsed =>
        {
            var (server, path) = (ControlClient.For(parsed), ControlClient.SwitchPath(parsed.GetRequiredValue(serial)));
            var entries = server.List($"{path}/timeline");
            if (parsed.GetValue(json))
            {
                Listing.PrintJson(entries);
            }
            else
            {
                Print(server.Send("GET", path, AdminJson.Default.SwitchView), entries.As(AdminJson.Default.EntryView));
            }
        });
        return command;
    }

    private static void Print(SwitchView view, List<EntryView> entries)
    {
        TextTable table = new("TIME", "RUN", "KIND", "EVENT");
        foreach (var entry in entries)
        {
            var colour = entry.Kind switch { "refusal" => TextTable.Yellow, "operator" => TextTable.Cyan, _ => null };
            table.Add(Figures.LocalTime(entry.At), $"{entry.Run}", new(entry.Kind, colour), Describe(entry));
        }

        Listing.Print(table, "It has not appeared yet.");
        var state = TextTable.Paint(view.State, StatusTable.State(view).Colour);
        var name = Printable.Line($"{view.Id} {view.Hostname}".TrimEnd());
        Console.WriteLine($"\n{name}: {state}. {Printable.Line(StatusTable.Note(view) ?? "")}".TrimEnd());
    }

    private static string Describe(EntryView entry)
    {
        var figures = entry.Transfer is not { } transfer
            ? ""
            : $": {Figures.Bytes(transfer.Bytes)} at {Figures.Bytes(transfer.Bytes / Math.Max(transfer.Seconds, 1e-6))}/s"
                + (transfer.Sha256 is { } sum ? $", sha256 {sum[..12]}" : "");
        var repeats = entry.LastAt is { } last ? $" ({entry.Count} times, last at {Figures.LocalTime(last)})" : "";
        return entry.Text + figures + repeats;
    }
}
