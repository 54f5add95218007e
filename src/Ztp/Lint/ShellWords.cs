using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Cuts lines into commands and words, far enough to tell what each command is.</summary>
internal static partial class ShellWords
{
    /// <summary>The commands, without comments, sudo and the folder of the program. Quotes stay on a word that has spaces.</summary>
    /// <param name="problems">Gets a quote that is never closed.</param>
    public static List<(string[] Words, Place Place)> Commands(string text, string path, ProblemList problems)
    {
        List<(string[], Place)> commands = [];
        List<string> words = [];
        var (line, lineStart, start) = (1, 0, default(Place));
        text += "\n\n"; // ends the last command, even after a backslash
        foreach (var range in Token().EnumerateMatches(text))
        {
            var token = text.Substring(range.Index, range.Length);
            var here = new Place(path, line, range.Index - lineStart + 1);
            if (token is "\n" or ";" or "&" or "|")
            {
                if (words.Count > 0)
                {
                    commands.Add(([.. words], start));
                }

                words.Clear();
            }
            else if (token is "'" or "\"")
            {
                problems.Error(here, "unclosed-quote", "This quote is never closed.",
                    "Close it, or put the other kind of quotes around it.");
            }
            else if (token[0] != '#' && token != "\\\n"
                && !(words.Count == 0 && token is "sudo" or "then" or "do" or "else" or "exec"))
            {
                start = words.Count == 0 ? here : start;
                words.Add(words.Count == 0 && token[0] == '/' ? Path.GetFileName(token) : Unquoted(token));
            }

            if (token.LastIndexOf('\n') is >= 0 and var last)
            {
                (line, lineStart) = (line + token.Count('\n'), range.Index + last + 1);
            }
        }

        return commands;
    }

    private static string Unquoted(string word) =>
        word is ['\'' or '"', .. var inner, '\'' or '"'] && inner.All(c => c is > ' ' and <= '~') ? inner : word;

    [GeneratedRegex(
        """
          \#.*                                                          # a comment
        | \\\n                                                          # a line that goes on
        | [\n;&|]                                                       # the end of a command
        | ( '[^']*' | "(\\(?s:.)|[^"\\])*" | \\. | [^ \t\n;&|'"\\] )+   # a word
        | ['"]                                                          # a quote that is never closed
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
