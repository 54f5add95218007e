using System.CommandLine;
using ZtpAppliance.Appliance.Shell;

namespace ZtpAppliance.Appliance.Commands;

internal static class ShellCommands
{
    public static IEnumerable<Command> Create()
    {
        Argument<string> shell = new("SHELL") { Description = "bash, zsh or fish." };
        shell.AcceptOnlyFromAmong([.. Completion.Scripts.Keys]);
        Command completion = new("completion", "Print the script that gives a shell tab completion.") { shell };
        completion.SetAction(parsed => Console.WriteLine(Completion.Scripts[parsed.GetRequiredValue(shell)]));

        Argument<string[]> words = new("WORD");
        Command complete = new("complete", "What the completion scripts call. Fails when there is nothing to offer.") { words };
        complete.SetAction(parsed =>
        {
            var candidates = Completion.Of(Cli.Root(), parsed.GetValue(words) ?? []).ToList();
            candidates.ForEach(Console.WriteLine);
            return candidates.Count > 0 ? Cli.Fine : Cli.Failed;
        });

        Command man = new("man", "Print the man page.");
        man.SetAction(_ => Console.Write(ManPage.Of(Cli.Root())));
        complete.Hidden = man.Hidden = true;
        return [completion, complete, man];
    }
}
