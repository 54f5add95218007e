using System.Globalization;
using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Why an expression cannot be compiled. It is caught where the expression is read, and becomes a problem.</summary>
internal sealed class ExpressionException(string message, string fix) : Exception(message)
{
    public string Fix => fix;
}

/// <summary>The words of an expression, taken one at a time.</summary>
internal sealed partial class Tokens
{
    private Match _next;

    public Tokens(string text) => _next = Token().Match(text);

    /// <summary>The next token as written, with the quotes of a string; empty at the end.</summary>
    public string Peek => _next.Value;

    public string Take()
    {
        var taken = Peek;
        _next = _next.NextMatch();
        return taken;
    }

    public bool TryTake(string token) => Peek == token && Take().Length > 0;

    public void Expect(params ReadOnlySpan<string> tokens)
    {
        foreach (var token in tokens)
        {
            _ = TryTake(token) ? token : throw Unexpected($"'{token}'");
        }
    }

    public string Choice(params string[] choices) =>
        choices.Contains(Peek) ? Take() : throw Unexpected(string.Join(" or ", choices.Select(choice => $"'{choice}'")));

    public long Integer(long min, long max)
    {
        if (!long.TryParse(Peek, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) || value < min
            || value > max)
        {
            throw Unexpected($"a number from {min} to {max}");
        }

        Take();
        return value;
    }

    public string Quoted() => Peek is ['\'', .., '\''] ? Take()[1..^1] : throw Unexpected("text in single quotes");

    public ExpressionException Unexpected(string expected) => new(
        Peek.Length == 0
            ? $"it ends where {expected} should follow"
            : $"character {_next.Index + 1} starts {Printable.Quote(Peek)} where {expected} should be",
        Peek switch
        {
            "!=" => "There is no '!='; write not (a == b).",
            "=" => "Compare with '=='.",
            "&&" or "||" or "!" => "Write 'and', 'or' and 'not'.",
            "\"" or "'" or "\u2018" or "\u2019" => "Put text between two straight single quotes.",
            _ => "See the expression language in docs/dhcp-configuration.md.",
        });

    // In order: text, hex, an IPv6 address, an IPv4 address, a number, a word, a sign.
    [GeneratedRegex("""
        '[^'\n]*' | 0[xX][0-9a-fA-F]+ | [0-9a-fA-F]{0,4}:[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]* | [0-9]{1,3}(\.[0-9]+){3} | -?[0-9]+
        | [A-Za-z][A-Za-z0-9_-]* | == | != | && | \|\| | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
