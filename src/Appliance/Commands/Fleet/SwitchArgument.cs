using System.CommandLine;
using System.CommandLine.Completions;
using ZtpAppliance.Appliance.Control;

namespace ZtpAppliance.Appliance.Commands.Fleet;

/// <summary>Arguments that name a switch. The shell completes them from the running server.</summary>
internal static class SwitchArgument
{
    public static Argument<string> One(string name, string description = "A switch's serial or hostname.") =>
        new(name) { Description = description, HelpName = name, CompletionSources = { Complete } };

    public static Argument<string[]> Many(string name) => new(name)
    {
        Description = "Serials or hostnames.",
        HelpName = name,
        Arity = ArgumentArity.OneOrMore,
        CompletionSources = { Complete },
    };

    private static List<CompletionItem> Complete(CompletionContext context)
    {
        try
        {
            return [.. ControlClient.For(context.ParseResult).List("switches")
                .Select(view => view.GetProperty("serial").GetString())
                .OfType<string>()
                .Select(serial => new CompletionItem(serial))];
        }
        catch (IOException)
        {
            return [];
        }
    }
}
