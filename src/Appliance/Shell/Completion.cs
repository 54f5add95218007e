using System.CommandLine;

namespace ZtpAppliance.Appliance.Shell;

/// <summary>Tab completion. Each shell's script asks the program, so none can fall behind the commands.</summary>
internal static class Completion
{
    public static readonly IReadOnlyDictionary<string, string> Scripts = new Dictionary<string, string>
    {
        ["bash"] = """
            _ztp() {
              mapfile -t COMPREPLY < <("$1" complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null | cut -f1)
            }
            complete -o default -F _ztp ztp
            """,
        ["zsh"] = """
            #compdef ztp
            _ztp() {
              local -a found
              found=(${(f)"$($words[1] complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
              found=(${found/$'\t'/:})
              _describe ztp found || _files
            }
            if [[ $funcstack[1] == _ztp ]]; then _ztp; else compdef _ztp ztp; fi
            """,
        ["fish"] = """
            function __ztp_complete
                set -l words (commandline -opc)
                set -l word (commandline -ct)
                ztp complete -- $words[2..] "$word" 2>/dev/null; or __fish_complete_path "$word"
            end
            complete -c ztp -f -a '(__ztp_complete)'
            """,
    };

    /// <summary>What the last of the words may become, each with a tab and its description.</summary>
    public static IEnumerable<string> Of(Command root, string[] words)
    {
        var (before, word) = words is [.. var rest, var last] ? (rest, last) : ([], "");
        var parsed = root.Parse(before, new() { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        var options = CommandTree.Options(command).ToList();
        var context = parsed.GetCompletionContext();
        var candidates =
            options.Find(option => option.Name == before.LastOrDefault() && option.Arity.MinimumNumberOfValues > 0) is { } open
                ? open.CompletionSources.SelectMany(source => source(context)).Select(item => (item.Label, Detail: ""))
            : word.StartsWith('-') ? options.Select(option => (Label: option.Name, Detail: option.Description ?? ""))
            : CommandTree.Visible(command).Select(child => (Label: child.Name, Detail: child.Description ?? "")).Concat(
                command.Arguments.SelectMany(argument => argument.GetCompletions(context)).Select(item => (item.Label, Detail: "")));
        return candidates
            .Where(item => item.Label.StartsWith(word, StringComparison.Ordinal))
            .Select(item => $"{item.Label}\t{item.Detail.Split('\n')[0]}");
    }
}
