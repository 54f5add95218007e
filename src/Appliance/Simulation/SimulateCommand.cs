using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;
using ZtpAppliance.Simulator;

namespace ZtpAppliance.Appliance.Simulation;

internal static class SimulateCommand
{
    /// <summary>Up to this many switches are followed step by step.</summary>
    private const int MaxNarrated = 10;

    private static JsonSerializerOptions Json => field ??= new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static Command Create()
    {
        Command command = new("simulate", "Boot simulated switches against an appliance. They take leases and appear in its records.");
        var options = new SimulateOptions(command);
        var json = Cli.JsonOption();
        command.Options.Add(json);
        command.SetAction(async (parsed, stop) =>
        {
            var (switches, asJson) = (options.Switches(parsed), parsed.GetValue(json));
            var time = TimeProvider.System;
            var started = time.GetTimestamp();
            var reports = await Run(options, parsed, switches, narrate: !asJson && switches.Count <= MaxNarrated, stop);
            Console.WriteLine(asJson ? JsonSerializer.Serialize(reports, Json) : Describe(reports, time.GetElapsedTime(started)));
            return reports.All(report => report.Status == ZtpStatus.Success) ? Cli.Fine : Cli.Failed;
        });
        return command;
    }

    private static async Task<SwitchReport[]> Run(
        SimulateOptions options, ParseResult parsed, List<SwitchSpec> switches, bool narrate, CancellationToken stop)
    {
        var narrator = new Narrator(Console.Error);
        var settings =
            options.Settings(parsed) with { Observer = narrate ? report => narrator.Tell(report.Serial, report.Activity) : null };
        using var power = CancellationTokenSource.CreateLinkedTokenSource(stop);
        power.CancelAfter(options.Timeout(parsed));
        try
        {
            await using var link = options.OpenLink(parsed);
            return await Rack.PowerOnAsync(switches, link, settings, power.Token);
        }
        catch (SimulationException e)
        {
            throw new CommandException(Printable.Line(e.Message));
        }
    }

    private static string Describe(SwitchReport[] reports, TimeSpan elapsed)
    {
        TextTable table = new("SERIAL", "HOSTNAME", "ADDRESS", "VERSION", "FILES", "STATUS", "NOTE");
        foreach (var report in reports)
        {
            var status = new Cell(
                JsonNamingPolicy.KebabCaseLower.ConvertName(report.Status.ToString()),
                report.Status == ZtpStatus.Success ? TextTable.Green : TextTable.Red);
            table.Add(
                report.Serial, report.Hostname, report.Addresses.FirstOrDefault(), report.Version,
                $"{report.Received.Count}", status, report.Activity);
        }

        var succeeded = reports.Count(report => report.Status == ZtpStatus.Success);
        return $"{table}\n\n{succeeded} of {reports.Length} succeeded in {elapsed.TotalSeconds:0.0} s.";
    }
}
