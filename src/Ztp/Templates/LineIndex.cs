using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>Converts between offsets in a text and its lines and columns.</summary>
internal sealed class LineIndex(string file, string text)
{
    private readonly int[] _starts = [0, .. Enumerable.Range(0, text.Length).Where(i => text[i] == '\n').Select(i => i + 1)];

    public Place PlaceOf(int offset)
    {
        var found = Array.BinarySearch(_starts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return new(file, line + 1, offset - _starts[line] + 1);
    }

    /// <summary>The offset of a place, kept within its line.</summary>
    public int OffsetOf(Place place)
    {
        var line = Math.Clamp(place.Line, 1, _starts.Length) - 1;
        return Math.Min(_starts[line] + Math.Max(place.Column - 1, 0),
            line + 1 < _starts.Length ? _starts[line + 1] - 1 : text.Length);
    }
}
