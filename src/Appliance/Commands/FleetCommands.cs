using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands;

internal static class FleetCommands
{
    public static IEnumerable<Command> Create() => [];
}
