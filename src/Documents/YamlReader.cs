using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ZtpAppliance.Documents;

/// <summary>Reads one YAML document into a <see cref="Node"/> tree, with anchors and merge keys resolved.</summary>
public sealed partial class YamlReader
{
    /// <summary>How many values aliases may add to a document; a few lines could otherwise stand for billions.</summary>
    public const int MaxAliasedValues = 100_000;

    /// <summary>How much text they may add.</summary>
    public const int MaxAliasedCharacters = 16 * 1024 * 1024;

    private readonly Parser _parser;
    private readonly string _file;
    private readonly ProblemList _problems;
    private readonly Dictionary<AnchorName, Anchor> _anchors = [];
    private int _values;
    private int _characters;
    private int _deepest;
    private int _aliasedValues;
    private int _aliasedCharacters;

    private YamlReader(string text, string file, ProblemList problems) =>
        (_parser, _file, _problems) = (new Parser(new StringReader(text)), file, problems);

    /// <summary>The document, a null scalar if the file is empty, or null after a syntax error.</summary>
    public static Node? Read(string text, string file, ProblemList problems)
    {
        var reader = new YamlReader(text, file, problems);
        try
        {
            return reader.ReadDocument();
        }
        catch (SyntaxException e)
        {
            problems.Add(e.Problem);
        }
        catch (YamlException e)
        {
            problems.Add(Explain(text, reader.PlaceOf(e.Start), e.Message));
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner throws these, with no position, on some unclosed brackets and escapes.
            problems.Add(Explain(text, reader.PlaceOf(reader._parser.Current?.End ?? Mark.Empty), "something is left open"));
        }

        return null;
    }

    private static Problem Explain(string text, Place place, string detail)
    {
        var lines = text.Split('\n');
        if (PasteMarks.Find(lines, place) is { } pasted)
        {
            return pasted;
        }

        var tabbed = Array.FindIndex(lines, Math.Clamp(place.Line - 1, 0, lines.Length), line => TabIndent().IsMatch(line));
        return tabbed >= 0 && (tabbed <= place.Line || detail.Contains("tab", StringComparison.Ordinal))
            ? new(Severity.Error, new(place.File, tabbed + 1, 1), "syntax", "The line is indented with a tab.", "Use spaces.")
            : new(Severity.Error, place, "syntax", $"This is not valid YAML: {detail.TrimEnd('.')}.",
                "Check the indentation, brackets and quotes here and on the line before.");
    }

    private Node ReadDocument()
    {
        Node document = new ScalarNode(new(_file, 1, 1), "", ScalarKind.Null);
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var next = ReadNode(0);
            _parser.Consume<DocumentEnd>();
            if (document is ScalarNode { Kind: ScalarKind.Null })
            {
                document = next;
            }
            else if (next is not ScalarNode { Kind: ScalarKind.Null })
            {
                throw new SyntaxException(PlaceOf(start.Start), "A second YAML document starts here.", "Remove the '---' line.");
            }
        }

        return document;
    }

    private Node ReadNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Resolve(alias, depth);
        }

        var start = _parser.Consume<NodeEvent>();
        var place = PlaceOf(start.Start);
        var (values, characters, deepest) = (_values, _characters, _deepest);
        Node.CheckLimits(place, _deepest = depth, ++_values);
        _characters += (start as Scalar)?.Value.Length ?? 0;
        if (start is Scalar { Style: ScalarStyle.Plain } plain && PasteMarks.GluedAt(plain.Value) is { } at)
        {
            var pasted = PasteMarks.NoBreakSpaceAt(place with { Column = place.Column + at });
            throw new SyntaxException(pasted.Place, pasted.Message, pasted.Fix);
        }

        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, KindOf(scalar)),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = new(node, _values - values, _characters - characters, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepest);
        return node;
    }

    private Node Resolve(AnchorAlias alias, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchor))
        {
            throw new SyntaxException(
                PlaceOf(alias.Start),
                $"No anchor is named {Printable.Quote(alias.Value.Value)}.",
                "Put quotes around text that starts with *.");
        }

        var place = PlaceOf(alias.Start);
        _characters += anchor.Characters;
        _deepest = Math.Max(_deepest, depth + anchor.Height);
        Node.CheckLimits(place, _deepest, _values += anchor.Values);
        return (_aliasedValues += anchor.Values) <= MaxAliasedValues && (_aliasedCharacters += anchor.Characters) <= MaxAliasedCharacters
            ? anchor.Node
            : throw new SyntaxException(
                place,
                $"Aliases expand to more than {MaxAliasedValues} values or {MaxAliasedCharacters >> 20} Mi characters.",
                "Use fewer.");
    }

    private ListNode ReadList(Place place, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new(place, items);
    }

    private MapNode ReadMap(Place place, int depth)
    {
        var map = new MapBuilder(place, _problems);
        List<Node> merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var keyNode = ReadNode(depth + 1);
            var key = keyNode as ScalarNode ?? throw new SyntaxException(
                keyNode.Place, $"A key must be text, and this is {keyNode.Describe()}.", "Put quotes around text that starts with { or [.");
            if (key.Text.StartsWith(PasteMarks.NoBreakSpace))
            {
                // It looks like indentation, and would put the key at another level without a word.
                _problems.Add(PasteMarks.NoBreakSpaceAt(key.Place));
            }

            var value = ReadNode(depth + 1);
            if (key.Text == "<<" && value is MapNode or ListNode)
            {
                merged.AddRange(value is ListNode list ? list.Items : [value]);
            }
            else
            {
                map.Add(new(key.Text, key.Place, value));
            }
        }

        foreach (var entry in merged.OfType<MapNode>().SelectMany(source => source.Entries))
        {
            map.AddIfAbsent(entry);
        }

        return map.Build();
    }

    // YAML 1.2's core schema, in which "off" and "no" are text.
    private static ScalarKind KindOf(Scalar scalar) => scalar.Value switch
    {
        _ when scalar.Style != ScalarStyle.Plain || !scalar.Tag.IsEmpty => ScalarKind.String,
        "" or "~" or "null" or "Null" or "NULL" => ScalarKind.Null,
        "true" or "True" or "TRUE" or "false" or "False" or "FALSE" => ScalarKind.Boolean,
        _ => Number().IsMatch(scalar.Value) ? ScalarKind.Number : ScalarKind.String,
    };

    private Place PlaceOf(Mark mark) => new(_file, (int)mark.Line, (int)mark.Column);

    [GeneratedRegex(@"\A[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^ *\t\s*\S")]
    private static partial Regex TabIndent();

    /// <summary>A node with an anchor, and what each alias of it adds to the document.</summary>
    private sealed record Anchor(Node Node, int Values, int Characters, int Height);
}
