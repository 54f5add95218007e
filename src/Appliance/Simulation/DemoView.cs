using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Simulator;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Simulation;

/// <summary>One switch from both sides.</summary>
internal sealed record DemoRow(SwitchReport Switch, Verdict? Appliance);

/// <summary>Shows the demo's rack: a table that is redrawn in place on a terminal, and a line for each change anywhere else.</summary>
internal sealed class DemoView
{
    private readonly Narrator _narrator = new(Console.Out);
    private string _drawn = "";

    public void Show(IReadOnlyList<DemoRow> rows)
    {
        if (!TextTable.IsTerminal)
        {
            foreach (var row in rows)
            {
                _narrator.Tell(row.Switch.Serial, $"{State(row).Text,-12}  {row.Switch.Activity}");
            }

            return;
        }

        // A line that wrapped would spoil the count of lines to go back up by.
        var screen = string.Concat(
            Table(rows).Lines(Console.WindowWidth > 0 ? Console.WindowWidth - 1 : 79).Select(line => $"\r{line}\e[K\n"));
        if (screen != _drawn)
        {
            Console.Write(_drawn is "" ? screen : $"\e[{_drawn.Count('\n')}A{screen}");
            _drawn = screen;
        }
    }

    /// <summary>Says what the appliance makes of those that need attention. Later changes are drawn below that.</summary>
    public void Conclude(IReadOnlyList<DemoRow> rows)
    {
        Console.WriteLine(TextTable.IsTerminal ? "" : $"\n{Table(rows)}\n");
        foreach (var row in rows)
        {
            if (row.Appliance?.Obstacle is { } obstacle)
            {
                Console.WriteLine($"{row.Switch.Serial}: {obstacle.Reason} {obstacle.NextStep}");
            }
        }

        _drawn = "";
    }

    private static TextTable Table(IReadOnlyList<DemoRow> rows)
    {
        TextTable table = new("SERIAL", "HOSTNAME", "NVOS", "STATE", "ON THE SWITCH");
        foreach (var row in rows)
        {
            table.Add(row.Switch.Serial, row.Switch.Hostname, row.Switch.Version, State(row), row.Switch.Activity);
        }

        return table;
    }

    private static Cell State(DemoRow row) => Commands.Fleet.StatusTable.State(row.Appliance?.State.Name() ?? "unseen");
}
