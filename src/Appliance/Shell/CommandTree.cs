using System.CommandLine;

namespace ZtpAppliance.Appliance.Shell;

/// <summary>The commands and options that users are shown.</summary>
internal static class CommandTree
{
    public static IEnumerable<Command> Visible(Command command) => command.Subcommands.Where(child => !child.Hidden);

    /// <summary>A command's own options, and those that it inherits.</summary>
    public static IEnumerable<Option> Options(Command command) => command.Options
        .Concat(command.Parents.OfType<Command>().SelectMany(Options).Where(option => option.Recursive))
        .Where(option => !option.Hidden);
}
