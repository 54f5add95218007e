using System.Text.Json;
using System.Text.RegularExpressions;

namespace ZtpAppliance.Documents;

/// <summary>
/// Reads JSON as people and Kea write it: with <c>#</c>, <c>//</c> and <c>/* */</c> comments, trailing commas, numbers
/// such as <c>.5</c>, and includes. System.Text.Json takes only some of those, and keeps no positions.
/// </summary>
public sealed partial class JsonReader
{
    private readonly JsonScanner _scanner;
    private readonly ProblemList _problems;
    private JsonToken _token;
    private int _values;

    private JsonReader(JsonScanner scanner, ProblemList problems) => (_scanner, _problems) = (scanner, problems);

    /// <summary>The document, or null after a syntax error. A trailing comma is the warning <c>trailing-comma</c>.</summary>
    /// <param name="include">Reads the file that an include names; without it, includes are errors.</param>
    public static Node? Read(string text, string file, ProblemList problems, JsonInclude? include = null)
    {
        var reader = new JsonReader(new JsonScanner(text, file, include), problems);
        try
        {
            reader.Advance();
            var document = reader.ReadValue(0);
            return reader._token.Kind == JsonToken.End
                ? document
                : throw reader.Unexpected("the end of the file", "Check that the brackets above it pair up.");
        }
        catch (SyntaxException e)
        {
            problems.Add(reader._token.Text?.StartsWith(PasteMarks.Fence, StringComparison.Ordinal) == true
                ? PasteMarks.FenceAt(e.Problem.Place)
                : e.Problem);
            return null;
        }
    }

    private Node ReadValue(int depth)
    {
        var place = _token.Place;
        Node.CheckLimits(place, depth, ++_values);
        switch (_token.Kind)
        {
            case '{':
                var map = new MapBuilder(place, _problems);
                ReadItems('}', () => map.Add(ReadEntry(depth)));
                return map.Build();
            case '[':
                List<Node> items = [];
                ReadItems(']', () => items.Add(ReadValue(depth + 1)));
                return new ListNode(place, items);
            case JsonToken.Quoted:
                return new ScalarNode(place, Unquote(Advance()));
            case JsonToken.Word when KindOf(_token.Text) is { } kind:
                return new ScalarNode(place, Advance().Text, kind);
            case JsonToken.End when depth == 0:
                throw new SyntaxException(place, "The file is empty.", "Restore its contents, or remove it.");
            default:
                throw Unexpected("a value", "Write text in straight double quotes, and true, false and null in lower case.");
        }
    }

    private MapEntry ReadEntry(int depth)
    {
        var key = _token.Kind == JsonToken.Quoted ? Advance() : throw Unexpected("a key", "Write it in straight double quotes.");
        _ = _token.Kind == ':' ? Advance() : throw Unexpected("':'", "Put a colon between the key and its value.");
        return new(Unquote(key), key.Place, ReadValue(depth + 1));
    }

    private void ReadItems(char close, Action readItem)
    {
        var open = Advance();
        while (_token.Kind != close)
        {
            readItem();
            if (_token.Kind == ',')
            {
                var comma = Advance();
                if (_token.Kind == close)
                {
                    _problems.Warning(comma.Place, "trailing-comma", "Nothing follows this comma.", "Remove it.");
                }
            }
            else if (_token.Kind != close)
            {
                throw Unexpected($"',' or '{close}'", _token.Kind is JsonToken.End or '}' or ']'
                    ? $"Close the '{open.Kind}' of line {open.Place.Line}."
                    : "Put a comma after the value before it.");
            }
        }

        Advance();
    }

    private JsonToken Advance()
    {
        var taken = _token;
        _token = _scanner.Next();
        return taken;
    }

    private SyntaxException Unexpected(string expected, string fix) => new(
        _token.Place,
        $"Expected {expected} but found {(_token.Kind == JsonToken.End ? "the end of the file" : Printable.Quote(_token.Text))}.",
        fix);

    private static string Unquote(JsonToken token)
    {
        try
        {
            return token.Text.Contains('\\') ? JsonElement.Parse(token.Text).GetString()! : token.Text[1..^1];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new SyntaxException(
                token.Place, $"The text {Printable.Quote(token.Text)} has a bad escape.", @"Write a backslash as \\.");
        }
    }

    private static ScalarKind? KindOf(string word) => word switch
    {
        "true" or "false" => ScalarKind.Boolean,
        "null" => ScalarKind.Null,
        _ => Number().IsMatch(word) ? ScalarKind.Number : null,
    };

    [GeneratedRegex(@"\A-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();
}
