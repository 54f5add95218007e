using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>
/// Puts values into a command list or a script, quoted for the place where they stand. It follows only simple shell
/// syntax; past anything else, such as a here-document, it refuses rather than guess.
/// </summary>
internal sealed partial class ShellGuard(string text, bool isCommandList)
{
    private Quoting _quoting = isCommandList || ShellShebang().IsMatch(text) ? Quoting.None : Quoting.Unknown;
    private int _position;

    private enum Quoting
    {
        None,
        Single,
        Double,
        Comment,
        Unknown,
    }

    public static string Fill(string text, IReadOnlyList<PrintedValue> values, RefuseValue refuse, bool isCommandList)
    {
        var guard = new ShellGuard(text, isCommandList);
        return ValueGuard.FillGaps(text, values, (value, offset) => guard.Quote(value, offset, refuse));
    }

    private string Quote(PrintedValue value, int offset, RefuseValue refuse)
    {
        ReadUpTo(offset);
        var word = ValueGuard.OnOneLine(value, refuse);
        switch (_quoting)
        {
            case Quoting.None when isCommandList && word is ['-', not (>= '0' and <= '9'), ..] && StartsWord(offset):
                refuse(value, "would be read as an option of the command", "Remove the leading hyphen.");
                return word;
            case Quoting.None:
                return BareWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
            case Quoting.Single:
                return word.Replace("'", @"'\''", StringComparison.Ordinal);

            // The manual does not say whether a shell reads a command list, and only a shell would undo these two escapes.
            case Quoting.Double when isCommandList && word.AsSpan().ContainsAny('$', '`'):
                refuse(value, "holds $ or ` inside double quotes", "Use single quotes around the tag, or none.");
                return word;
            case Quoting.Double:
                return SpecialInDoubleQuotes().Replace(word, @"\$0");
            case Quoting.Unknown when !Ipv6Url().IsMatch(word):
                refuse(value, "holds spaces or punctuation where the quoting cannot be told",
                    "In a shell script, assign it to a variable near the top; otherwise keep to letters, digits and . / : - _");
                return word;
            default:
                return word;
        }
    }

    private void ReadUpTo(int end)
    {
        for (; _position < end && _quoting != Quoting.Unknown; _position++)
        {
            var rest = text.AsSpan(_position);
            _quoting = (_quoting, rest[0]) switch
            {
                (Quoting.Comment, '\n') or (Quoting.Single, '\'') or (Quoting.Double, '"') => Quoting.None,
                (Quoting.Comment or Quoting.Single, _) => _quoting,
                (_, '\\') => ++_position < end ? _quoting : Quoting.Unknown,
                (_, '$' or '`') => SkipExpansion(),
                (Quoting.None, '\'') => Quoting.Single,
                (Quoting.None, '"') => Quoting.Double,
                (Quoting.None, '#') when StartsWord(_position) => Quoting.Comment,
                (Quoting.None, _) when rest is ['<', '<', ..] or ['(', '(', ..] or ['[', '[', ..] => Quoting.Unknown,
                _ => _quoting,
            };
        }
    }

    private Quoting SkipExpansion()
    {
        var expansion = SimpleExpansion().Match(text, _position);
        _position += Math.Max(expansion.Length - 1, 0);
        return expansion.Success ? _quoting : Quoting.Unknown;
    }

    private bool StartsWord(int offset) => offset == 0 || (text[offset - 1] is ' ' or '\t' or '\n' or ';' or '&' or '|' or '(' or ')'
        && (offset == 1 || text[offset - 2] != '\\'));

    [GeneratedRegex(@"\A#!.*[/ ](ba|da)?sh\b")]
    private static partial Regex ShellShebang();

    [GeneratedRegex("""\G(\$\([^()'"`\\#<\uFDD0]*\)|\$\{[^{}'"`\\\uFDD0]*\}|`[^'"`\\#<\uFDD0]*`|\$[A-Za-z0-9_?#@*!$ -])""")]
    private static partial Regex SimpleExpansion();

    [GeneratedRegex(@"\A[\p{L}\p{N}_./:@+,%-]+\z")]
    private static partial Regex BareWord();

    [GeneratedRegex("""["\\$`]""")]
    private static partial Regex SpecialInDoubleQuotes();

    // What the variable server holds when the switch came over IPv6.
    [GeneratedRegex(@"\Ahttps?://\[[0-9A-Fa-f:.]+\](:[0-9]+)?\z")]
    private static partial Regex Ipv6Url();
}
