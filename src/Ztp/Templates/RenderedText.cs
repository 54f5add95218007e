using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Templates;

internal enum ValueForm
{
    Text,

    /// <summary>From the json filter, and so already one value of JSON or YAML.</summary>
    Json,

    /// <summary>From the raw filter: the author takes it as part of the file's structure.</summary>
    Raw,
}

/// <param name="Place">The tag that prints it.</param>
internal sealed record PrintedValue(string Text, ValueForm Form, Place Place);

/// <summary>
/// A template's output. A value that could mean something to the file's syntax is left out, and a <see cref="Gap"/> stands
/// in its place, so that a guard can read the structure as the author wrote it.
/// </summary>
internal sealed partial class RenderedText() : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
{
    /// <summary>A code point that Unicode keeps out of all text for just such uses.</summary>
    public const char Gap = '\uFDD0';

    private readonly List<(int Start, LineIndex? Source, int Offset, Place Tag)> _origins = [];
    private readonly List<PrintedValue> _withheld = [];

    /// <summary>The value for each gap, in order.</summary>
    public IReadOnlyList<PrintedValue> Withheld => _withheld;

    /// <summary>Whether text reads as one word in YAML, JSON, a command and a shell alike.</summary>
    public static bool IsInert(string text) => Inert().IsMatch(text);

    public void MarkText(LineIndex source, int offset) => _origins.Add((GetStringBuilder().Length, source, offset, default));

    public void WriteValue(PrintedValue value)
    {
        _origins.Add((GetStringBuilder().Length, null, 0, value.Place));
        if (value.Form == ValueForm.Raw || IsInert(value.Text))
        {
            Write(value.Text);
        }
        else
        {
            _withheld.Add(value);
            Write(Gap);
        }
    }

    /// <summary>The place in a template that wrote this place of the output.</summary>
    public Place Origin(Place output)
    {
        var offset = new LineIndex(output.File, ToString()).OffsetOf(output);
        return output.Line == 0 || _origins.FindLastIndex(origin => origin.Start <= offset) is not (>= 0 and var found)
            ? output
            : _origins[found].Source?.PlaceOf(_origins[found].Offset + offset - _origins[found].Start) ?? _origins[found].Tag;
    }

    [GeneratedRegex(@"\A([A-Za-z0-9_][A-Za-z0-9_./:@+-]*(?<!:))?\z")]
    private static partial Regex Inert();
}
