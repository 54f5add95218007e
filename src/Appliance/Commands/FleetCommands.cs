using System.CommandLine;
using ZtpAppliance.Appliance.Commands.Fleet;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>The commands that ask the running server.</summary>
internal static class FleetCommands
{
    public static IEnumerable<Command> Create() =>
    [
        StatusCommand.Create(),
        TimelineCommand.Create(),
        WaitCommand.Create(),
        .. ActionCommands.Create(),
        LeasesCommand.Create(),
        NodesCommand.Create(),
        DashboardCommand.Create(),
    ];
}
