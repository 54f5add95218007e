using System.Text;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>Puts values into YAML. The scalar that holds one is written again, in quotes where it needs them.</summary>
internal static partial class YamlGuard
{
    public static string Fill(string text, IReadOnlyList<PrintedValue> values, RefuseValue refuse)
    {
        var result = new StringBuilder(text.Length * 2);
        var (done, next, flowDepth) = (0, 0, 0);

        PrintedValue[] Take(string part) => [.. Enumerable.Range(0, part.Count(RenderedText.Gap)).Select(_ => values[next++])];
        void CopyUpTo(int end)
        {
            var between = text[done..end];
            result.Append(
                ValueGuard.FillGaps(between, Take(between), (value, offset) => OutsideScalars(value, between, offset, refuse)));
        }

        foreach (var token in Tokens(text))
        {
            flowDepth += token switch { FlowSequenceStart or FlowMappingStart => 1, FlowSequenceEnd or FlowMappingEnd => -1, _ => 0 };
            if (token is Scalar scalar && scalar.Value.Contains(RenderedText.Gap))
            {
                CopyUpTo((int)scalar.Start.Index);
                done = (int)scalar.End.Index;
                var written = text[(int)scalar.Start.Index..done];
                result.Append(Rewrite(scalar, written, Take(written), flowDepth > 0, refuse));
            }
        }

        CopyUpTo(text.Length);
        return result.ToString();
    }

    private static string Rewrite(Scalar scalar, string written, PrintedValue[] values, bool inFlow, RefuseValue refuse)
    {
        if (scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded)
        {
            return ValueGuard.FillGaps(written, values, (value, offset) => InBlock(value, written, offset, refuse));
        }

        var whole = ValueGuard.FillGaps(scalar.Value, values, (value, _) => value.Text);
        if (scalar.Style == ScalarStyle.Plain)
        {
            var isJson = scalar.Value.Length == 1 && values[0].Form == ValueForm.Json;
            if (isJson || (PlainScalar().IsMatch(whole) && !(inFlow && whole.Contains(','))))
            {
                return whole;
            }

            if (PasteMarks.GluedAt(scalar.Value) is not null)
            {
                refuse(values[0], "stands behind a no-break space, as copied from a web page", "Type a plain space in its place.");
            }

            if (inFlow && Array.Find(values, value => value.Text.Contains(',')) is { } several)
            {
                refuse(several, "holds a comma and could be one item or several",
                    "Put quotes around the tag for one item; for several, use the split and json filters.");
            }
        }

        return $"\"{string.Concat(whole.Select(Escaped))}\"";
    }

    // JSON's way of writing an emoji, as two escapes, means something else in YAML.
    private static string Escaped(char c) => c switch
    {
        '"' or '\\' => $"\\{c}",
        '\n' => "\\n",
        _ => char.IsControl(c) || c is '\u2028' or '\u2029' or >= '\uFFFE' ? $"\\u{(int)c:x4}" : c.ToString(),
    };

    private static string InBlock(PrintedValue value, string block, int offset, RefuseValue refuse)
    {
        var line = block[(block.LastIndexOf('\n', offset) + 1)..offset];
        var indent = line[..^line.TrimStart(' ').Length];
        if (ValueGuard.HasControl(value.Text.Replace('\n', ' ')) || indent == ""
            || (line == indent && char.IsWhiteSpace(value.Text[0])))
        {
            refuse(value, "would upset the indentation of a block of text", "Remove its leading space or control character.");
        }

        return value.Text.Replace("\n", "\n" + indent, StringComparison.Ordinal);
    }

    private static string OutsideScalars(PrintedValue value, string text, int offset, RefuseValue refuse)
    {
        if (!text.AsSpan()[(text.LastIndexOf('\n', offset) + 1)..offset].Contains('#'))
        {
            refuse(value, "stands where the YAML has no single value", "Check the indentation and quotes up to there.");
        }

        return ValueGuard.OnOneLine(value, refuse);
    }

    /// <summary>The tokens up to the first syntax error. Gaps after it lie in no scalar, and so are refused.</summary>
    private static List<Token> Tokens(string text)
    {
        List<Token> tokens = [];
        var scanner = new Scanner(new StringReader(text));
        try
        {
            while (scanner.MoveNext() && scanner.Current is { } token and not Error)
            {
                tokens.Add(token);
            }
        }
        catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException)
        {
            // The tokens so far still hold.
        }

        return tokens;
    }

    [GeneratedRegex(@"\A([\p{L}\p{N}_/(]|-[0-9])([\p{L}\p{N}_./@+=(),-]|:(?=\S)| (?=\S))*(?<!:)\z")]
    private static partial Regex PlainScalar();
}
