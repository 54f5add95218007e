using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands;

internal static class SimulatorCommands
{
    public static IEnumerable<Command> Create() => [];
}
