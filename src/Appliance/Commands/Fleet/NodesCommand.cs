using System.CommandLine;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class NodesCommand
{
    public static Command Create()
    {
        var json = Cli.JsonOption();
        Command command = new("nodes", "List the appliances that share this site's database.") { json };
        command.SetAction(parsed =>
        {
            var nodes = ControlClient.For(parsed).List("nodes");
            if (parsed.GetValue(json))
            {
                Listing.PrintJson(nodes);
            }
            else
            {
                Print(nodes.As(AdminJson.Default.NodeView));
            }
        });
        return command;
    }

    private static void Print(List<NodeView> nodes)
    {
        TextTable table = new("NODE", "VERSION", "HEALTH", "SITE", "STARTED", "NOTE");
        nodes.ForEach(node => table.Add(
            node.Name,
            node.Version,
            new(node.Health, node.Health == "healthy" ? TextTable.Green : TextTable.Red),
            node.SiteDigest[..Math.Min(12, node.SiteDigest.Length)],
            Figures.LocalTime(node.Started),
            node.Health == "down"
                ? $"Silent for {Figures.Span(TimeSpan.FromSeconds(node.SilentSeconds))}."
                : string.Join(' ', node.Self ? node.Problems.Prepend("This node.") : node.Problems)));
        Console.WriteLine(table);
        foreach (var warning in nodes.SelectMany(node => node.Warnings))
        {
            Console.WriteLine($"Warning: {Printable.Line(warning)}");
        }
    }
}
