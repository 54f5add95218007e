using System.Text;
using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>A statement of ISC DHCP's syntax: words, and then a semicolon or a block of further statements.</summary>
/// <param name="Words">As written; a string keeps its quotes.</param>
internal sealed partial record IscStatement(int Line, string[] Words, List<IscStatement> Block)
{
    /// <summary>The statements of a file. One that the file ends inside is reported and left out.</summary>
    public static List<IscStatement> ReadAll(string text, LeaseJournal journal)
    {
        Stack<IscStatement> open = new([new(0, [], [])]);
        List<string> words = [];
        var line = 1;
        for (var token = Token().Match(text); token.Success; token = token.NextMatch())
        {
            switch (token.Value)
            {
                case "\n":
                    line++;
                    break;
                case ";" or "{":
                    var statement = new IscStatement(line, [.. words], []);
                    words.Clear();
                    open.Peek().Block.Add(statement);
                    if (token.Value == "{")
                    {
                        open.Push(statement);
                    }

                    break;
                case "}" when open.Count > 1 && words.Count == 0:
                    open.Pop();
                    break;
                case "}":
                    words.Clear();
                    journal.Row(line, () => throw new FormatException("This '}' has no '{' above it, or no ';' before it."));
                    break;
                case not ['#', ..]:
                    words.Add(token.Value);
                    break;
            }
        }

        if (open.Count > 1 || words.Count > 0)
        {
            journal.Row(Math.Max(open.Peek().Line, 1), () => throw new FormatException("The file ends inside this statement."));
        }

        return open.Last().Block;
    }

    /// <summary>The bytes of a string with octal escapes, or of hex with colons.</summary>
    public static Identifier Bytes(string field, string word) => word is ['"', .. var inner, '"']
        ? new(Encoding.Latin1.GetBytes(Escape().Replace(
            inner, found => found.Length == 4 ? ((char)Convert.ToInt32(found.Value[1..], 8)).ToString() : found.Value[1..])))
        : LeaseJournal.Bytes(field, word);

    /// <summary>The rest of the last statement in the block that starts with these words; null if there is none.</summary>
    public string[]? After(params string[] start) =>
        Block.FindLast(inner => inner.Words.AsSpan().StartsWith(start))?.Words[start.Length..];

    [GeneratedRegex("""
        "(\\.|[^"\\\n])*" | \#[^\n]* | [\n;{}] | [^\s;{}]+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();

    [GeneratedRegex(@"\\([0-3][0-7]{2}|.)")]
    private static partial Regex Escape();
}
