using System.CommandLine;

namespace ZtpAppliance.Appliance.Commands;

internal static class SiteCommands
{
    public static IEnumerable<Command> Create() => [];
}
