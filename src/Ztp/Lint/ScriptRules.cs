using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Checks a provisioning script, and whether the release will run one.</summary>
internal static class ScriptRules
{
    /// <summary>The first NVLink release whose manual has the section. Later builds below the next may be InfiniBand's.</summary>
    private static readonly Version FirstForNvLink = new(25, 2, 2444);

    private static readonly Version FirstForInfiniBand = new(25, 2, 5002);

    public static void Check(string text, string path, ProblemList problems)
    {
        if (!text.StartsWith("#!", StringComparison.Ordinal))
        {
            problems.Error(new(path, 1, 1), "no-shebang", "The script does not start with #!, so a switch cannot run it.",
                "Make its very first line #!/bin/bash.");
        }

        // A script can tell that it has run before, so here a reboot is not certain to loop.
        foreach (var (_, place) in ShellWords.Commands(text, path, new()).Where(command => CommandRules.Restarts(command.Words)))
        {
            problems.Warning(place, "reboot-in-script", "After this restart the switch runs the script again.",
                "Remove it, or make sure that the second run skips it.");
        }
    }

    /// <param name="version">What the switch will run when it reaches the script, if that is known.</param>
    public static void CheckRelease(string? version, Place script, ProblemList problems)
    {
        if (Version.TryParse(version?.Split('-')[0], out var release) && release < FirstForInfiniBand && release != FirstForNvLink)
        {
            problems.Warning(script, "script-release",
                $"NVOS {version} may not run scripts: the manuals have them from 25.02.2444 for NVLink and 25.02.5002 for InfiniBand.",
                "Try it on one switch, name a later image, or move the work to commands.txt.");
        }
    }
}
