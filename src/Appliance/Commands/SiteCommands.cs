using System.CommandLine;
using ZtpAppliance.Appliance.Commands.Offline;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>The commands that work on the site folder alone, with or without a running server.</summary>
internal static class SiteCommands
{
    public static IEnumerable<Command> Create() =>
        [CheckCommand.Create(), ExplainCommand.Create(), RenderCommand.Create(), ImagesCommand.Create()];
}
