using System.Text.RegularExpressions;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Compiles an operator's pattern so that no text from the wire can make it slow: its time is linear in the text.</summary>
internal static partial class LinearRegex
{
    /// <summary>Compiling takes time and memory by the square of how many different characters and sets a pattern has.</summary>
    public const int MaxSymbols = 96;

    public static readonly string Advice =
        $"Write a regular expression without back-references or look-arounds, and with at most {MaxSymbols} different characters.";

    private static readonly (string Posix, string Ranges)[] Classes =
    [
        ("[:alnum:]", "A-Za-z0-9"), ("[:alpha:]", "A-Za-z"), ("[:digit:]", "0-9"), ("[:xdigit:]", "0-9A-Fa-f"), ("[:lower:]", "a-z"),
        ("[:upper:]", "A-Z"), ("[:space:]", @" \t-\r"), ("[:blank:]", @" \t"), ("[:punct:]", @"!-/:-@\[-`{-~"), ("[:print:]", " -~"),
        ("[:graph:]", "!-~"), ("[:cntrl:]", @"\x00-\x1f\x7f"),
    ];

    /// <summary>Null if the pattern is wrong, too large or needs backtracking.</summary>
    /// <param name="whole">It must match the whole text.</param>
    public static Regex? Compile(string pattern, bool whole)
    {
        pattern = Classes.Aggregate(pattern, (text, next) => text.Replace(next.Posix, next.Ranges, StringComparison.Ordinal));
        try
        {
            // Checked alone first, because the brackets added here could pair up with stray ones.
            _ = new Regex(pattern);
            return Symbol().Matches(pattern).DistinctBy(symbol => symbol.Value).Skip(MaxSymbols).Any()
                ? null
                : new(whole ? $@"\A(?:{pattern})\z" : pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\\(?:u....|x..|[0-7]{1,3}|.)|\[(?>\\.|[^\]\\])*\]|.", RegexOptions.Singleline)]
    private static partial Regex Symbol();
}
