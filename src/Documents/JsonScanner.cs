using System.Buffers;
using System.Text.RegularExpressions;

namespace ZtpAppliance.Documents;

/// <summary>Reads the file that <c>&lt;?include "name"?&gt;</c> names at <paramref name="from"/>; null if it cannot.</summary>
public delegate (string File, string Text)? JsonInclude(string name, Place from);

/// <param name="Kind">The punctuation mark itself, or one of the constants.</param>
internal readonly record struct JsonToken(char Kind, string Text, Place Place)
{
    public const char End = '\0';
    public const char Quoted = '"';
    public const char Word = 'w';
}

/// <summary>Cuts JSON into tokens. An include is spliced in as tokens, so it may hold any fragment, as in Kea.</summary>
internal sealed partial class JsonScanner(string text, string file, JsonInclude? include, JsonScanner? parent = null)
{
    private const int MaxIncludeDepth = 10;
    private const int MaxIncludes = 10_000;

    private static readonly SearchValues<char> WordEnds = SearchValues.Create("{}[]:,\"#/ \t\r\n\u00A0");

    private readonly int _depth = parent is null ? 0 : parent._depth + 1;
    private JsonScanner? _included;
    private int _includes;
    private int _includedLength;
    private int _position;
    private int _line = 1;
    private int _lineStart;

    private JsonScanner Root => parent?.Root ?? this;

    private Place Here => new(file, _line, _position - _lineStart + 1);

    private ReadOnlySpan<char> Rest => text.AsSpan(_position);

    public JsonToken Next()
    {
        while (true)
        {
            if (_included?.Next() is { Kind: not JsonToken.End } token)
            {
                return token;
            }

            _included = null;
            SkipBlanksAndComments();
            switch (Rest)
            {
                case []:
                    return new(JsonToken.End, "", Here);
                case ['{' or '}' or '[' or ']' or ':' or ',', ..]:
                    return Take(Rest[0], 1);
                case ['"', ..]:
                    return Take(JsonToken.Quoted, QuotedLength());
                case ['<', '?', ..]:
                    _included = OpenInclude();
                    break;
                default:
                    var end = Rest.IndexOfAny(WordEnds);
                    return Take(JsonToken.Word, end < 0 ? Rest.Length : Math.Max(end, 1));
            }
        }
    }

    private void SkipBlanksAndComments()
    {
        while (!Rest.IsEmpty)
        {
            if (char.IsWhiteSpace(Rest[0]))
            {
                Skip(1);
            }
            else if (Rest is ['#', ..] or ['/', '/', ..])
            {
                Skip(Rest.IndexOf('\n') is >= 0 and var end ? end : Rest.Length);
            }
            else if (Rest is ['/', '*', .. var comment])
            {
                Skip(comment.IndexOf("*/") is >= 0 and var end
                    ? end + 4
                    : throw new SyntaxException(Here, "This comment never ends.", "Close it with */."));
            }
            else
            {
                return;
            }
        }
    }

    private int QuotedLength()
    {
        var rest = Rest;
        for (var i = 1; i < rest.Length && rest[i] != '\n'; i += rest[i..] is ['\\', not '\n', ..] ? 2 : 1)
        {
            if (rest[i] == '"')
            {
                return i + 1;
            }
        }

        throw new SyntaxException(Here, "This text does not end on its line.", "Close it with a straight double quote.");
    }

    private JsonScanner OpenInclude()
    {
        var place = Here;
        var directive = Include().Match(text, _position);
        if (include is null || !directive.Success)
        {
            throw new SyntaxException(place, "'<?' cannot be used here.", "Only a Kea file may include another, as <?include \"file\"?>.");
        }

        if (_depth == MaxIncludeDepth || ++Root._includes > MaxIncludes)
        {
            throw new SyntaxException(
                place, $"Includes go more than {MaxIncludeDepth} deep or {MaxIncludes} wide.", "Check that no file includes itself.");
        }

        Skip(directive.Length);
        var name = directive.Groups[1].Value;
        var source = include(name, place)
            ?? throw new SyntaxException(place, $"The included file {Printable.Quote(name)} cannot be read.", "Check its path and mode.");
        return (Root._includedLength += source.Text.Length) <= TextFile.MaxBytes
            ? new JsonScanner(source.Text, source.File, include, this)
            : throw new SyntaxException(place, $"The includes add up to more than {TextFile.MaxBytes >> 20} MiB.", "Include less.");
    }

    private JsonToken Take(char kind, int length)
    {
        var token = new JsonToken(kind, text.Substring(_position, length), Here);
        _position += length;
        return token;
    }

    private void Skip(int length)
    {
        var skipped = Rest[..length];
        if (skipped.LastIndexOf('\n') is >= 0 and var last)
        {
            _line += skipped.Count('\n');
            _lineStart = _position + last + 1;
        }

        _position += length;
    }

    [GeneratedRegex("""\G<\?\s*include\s*"([^"\n]+)"\s*\?>""")]
    private static partial Regex Include();
}
