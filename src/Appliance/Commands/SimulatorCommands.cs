using System.CommandLine;
using ZtpAppliance.Appliance.Simulation;

namespace ZtpAppliance.Appliance.Commands;

internal static class SimulatorCommands
{
    public static IEnumerable<Command> Create() => [DemoCommand.Create(), SimulateCommand.Create()];
}
