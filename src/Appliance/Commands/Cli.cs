using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Storage;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>A command cannot do its job. The message holds the fix, and is printed with no stack trace.</summary>
internal sealed class CommandException(string message, int exitCode = Cli.Failed) : Exception(message)
{
    public int ExitCode => exitCode;

    /// <summary>All the errors of a file, a line each.</summary>
    public static CommandException For(IEnumerable<Problem> problems) =>
        new(
            string.Join(
                '\n',
                problems.Where(problem => problem.Severity == Severity.Error)
                    .OrderBy(problem => (problem.Place.File, problem.Place.Line))));
}

/// <summary>The command tree, and what all commands share.</summary>
internal static class Cli
{
    public const int Fine = 0;
    public const int Failed = 1;
    public const int Usage = 2;

    private static readonly Option<string> SiteOption = new("--site")
    {
        Description = $"The site folder. Default: $ZTP_SITE, else the current folder if it has profiles/, else {SiteFolder.Default}.",
        HelpName = "DIR",
        Recursive = true,
    };

    public static SiteFolder Site(this ParseResult parsed) => SiteFolder.Locate(parsed.GetValue(SiteOption));

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON." };

    public static RootCommand Root()
    {
        RootCommand root = new("Zero-touch provisioning for NVIDIA NVOS switches: DHCP, HTTP and TFTP in one program.") { SiteOption };
        Command[] commands =
        [
            ServeCommand.Create(),
            InitCommand.Create(),
            .. FleetCommands.Create(),
            .. SiteCommands.Create(),
            .. DatabaseCommands.Create(),
            .. SimulatorCommands.Create(),
            .. ShellCommands.Create(),
        ];
        Array.ForEach(commands, root.Subcommands.Add);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithFirstSteps((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> Run(string[] arguments)
    {
        // An argument that starts with @ is a name like any other, not a file of further arguments.
        var parsed = Root().Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            await Console.Error.WriteLineAsync(DescribeMisuse(parsed));
            return Usage;
        }

        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
        }
        catch (OperationCanceledException)
        {
            return Failed;
        }
        catch (Exception e) when (e is CommandException or ListenException or StorageException or FleetStoreException
            or IOException or UnauthorizedAccessException)
        {
            await Console.Error.WriteLineAsync($"ztp: {e.Message}");
            return (e as CommandException)?.ExitCode ?? Failed;
        }
    }

    private static string DescribeMisuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = command.Parents.OfType<Command>()
            .Prepend(command)
            .Where(c => c is not RootCommand)
            .Select(c => c.Name)
            .Append("ztp")
            .Reverse();
        var known = command.Subcommands.Select(c => c.Name).Concat(command.Options.Append(SiteOption).Select(o => o.Name));
        var mistake = parsed.UnmatchedTokens is [var word, ..]
            ? $"{Printable.Quote(word)} is not known here."
                + $"{(Spelling.Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "")}"
            : string.Join(' ', parsed.Errors.Select(error => Printable.Line(error.Message)).Distinct());
        return $"ztp: {mistake} See '{string.Join(' ', path)} --help'.";
    }

    private sealed class HelpWithFirstSteps(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            if (parseResult.CommandResult.Command is RootCommand)
            {
                parseResult.InvocationConfiguration.Output.WriteLine("""
                    First steps:
                      ztp demo                          watch a simulated rack being provisioned
                      sudo ztp serve --interface eth1   serve the switches on eth1
                      ztp status --watch                follow them

                    Exit status: 0 fine (warnings too), 1 failed or errors found, 2 wrong usage.
                    """);
            }

            return Fine;
        }
    }
}
