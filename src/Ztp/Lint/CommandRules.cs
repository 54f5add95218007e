using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Checks a command list for what makes a switch loop, stop at a question, or finish with nothing applied.</summary>
internal sealed partial class CommandRules(ProblemList problems)
{
    private readonly List<StaticAddress> _addresses = [];
    private Setting<string>? _hostname;
    private Place? _unapplied;

    public static FileFindings Check(string text, string path, ProblemList problems)
    {
        var rules = new CommandRules(problems);
        var commands = ShellWords.Commands(text, path, problems);
        commands.ForEach(command => rules.Check(command.Words, command.Place));
        if (commands.Count == 0)
        {
            problems.Error(new(path, 1, 1), "empty-commands", "The file has no commands.", "Add some, or remove the file.");
        }

        if (rules._unapplied is { } place)
        {
            problems.Error(place, "never-applied", "This change and those after it are never applied.",
                "End the file with: nv config apply -y");
        }

        return new() { Hostname = rules._hostname, Addresses = rules._addresses };
    }

    /// <summary>Whether a command restarts the switch or ZTP, after which the same section runs again.</summary>
    public static bool Restarts(string[] words) => words switch
    {
        ["reboot" or "poweroff" or "halt" or "shutdown", ..] or ["system" or "systemctl", "reboot", ..] or ["init", "6"] => true,
        ["nv", "action", "reboot" or "power-cycle", "system", ..] or ["nv", "action", "run", "system", "ztp", ..] => true,
        ["nv", "action", "reset", "system", "factory-default", ..] => true,
        _ => false,
    };

    private void Check(string[] words, Place place)
    {
        if (Restarts(words))
        {
            problems.Error(place, "reboot-command", $"{Show(words)} restarts the switch, which then runs this file again, for ever.",
                "Remove it. An image section reboots by itself.");
        }
        else if (AnswerFor(words) is { } fix)
        {
            problems.Error(place, "interactive-command", $"{Show(words)} asks a question, which fails the whole list.", fix);
        }
        else if (words.FirstOrDefault(word => Typographic().IsMatch(word)) is { } pasted)
        {
            problems.Error(place, "typographic-character",
                $"{Printable.Quote(pasted)} has a dash, quote or space from a word processor.",
                "Type it again with the plain character.");
        }
        else if (words is not ["nv", "set" or "unset" or "config" or "action" or "show", ..])
        {
            var isSlip = words[0] == "nv" || words[0] is "set" or "unset" || words[0].Is("nv") || words[0].Contains('@');
            problems.Add(new(isSlip ? Severity.Error : Severity.Warning, place, "unknown-command",
                $"{Show(words)} is not an NVOS command.",
                $"Start it with nv set, unset, config, action or show, and put shell commands in {FileNames.Script}."));
        }

        Track(words, place);
    }

    private static string? AnswerFor(string[] words) => words switch
    {
        ["nv", "config", "apply", .. var rest] when !rest.Any(word => word is "-y" or "--assume-yes" or "-n" or "--assume-no") =>
            "Add -y.",
        ["nv", "action", "abort", "system", "ztp"] => "Add force.",
        ["nv", "action", "install", .. var rest]
            when !rest.Any(word => word is "force" or "-y" or "-n" or "reboot" or "skip-reboot") =>
            "Install images with the image setting; otherwise add the flag that answers it.",
        ["nv", "set", "system", "aaa", "user", _, "password"] => "Give the password, or set hashed-password.",
        ["passwd" or "vi" or "vim" or "nano" or "less" or "more", ..] => "Remove it.",
        _ => null,
    };

    private void Track(string[] words, Place place)
    {
        switch (words)
        {
            case ["nv", "config", "apply", ..]:
                _unapplied = null;
                break;
            case ["nv", "set" or "unset", ..] or ["nv", "config", "patch" or "replace", ..]:
                _unapplied ??= place;
                break;
        }

        switch (words)
        {
            case ["nv", "set", "system", "hostname", var name] when Hostnames.Check(name, place, problems):
                _hostname = new(name, place);
                break;
            case ["nv", "set", "interface", "eth0" or "eth1", "ip" or "ipv4" or "ipv6", "address", var text]
                when StartupRules.ReadAddress(words[3], text, place, problems) is { } address:
                _addresses.Add(address);
                break;
        }
    }

    /// <summary>Only the first words, since a later one may be a password.</summary>
    private static string Show(string[] words) => Secrets.Quote(string.Join(' ', words.Take(words is ["nv", "action", ..] ? 5 : 3)));

    [GeneratedRegex(@"\A[\u2010-\u2015\u2212\u2018\u201C]|\u00A0")]
    private static partial Regex Typographic();
}
