using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands;

internal static class DatabaseCommands
{
    public static IEnumerable<Command> Create() => [];
}
