namespace ZtpAppliance.Documents;

/// <summary>Gathers a map's entries for either reader, and reports a key that is given twice.</summary>
internal sealed class MapBuilder(Place place, ProblemList problems)
{
    private const int MaxRepeats = 100;

    private readonly OrderedDictionary<string, MapEntry> _entries = new(StringComparer.Ordinal);
    private int _repeats;

    public void Add(MapEntry entry)
    {
        if (!_entries.TryAdd(entry.Key, entry))
        {
            if (++_repeats > MaxRepeats)
            {
                throw new SyntaxException(
                    entry.Place, $"More than {MaxRepeats} keys are repeated; the rest is not read.", "Check that it is the right file.");
            }

            problems.Error(
                entry.Place,
                "duplicate-key",
                $"The key {Printable.Quote(entry.Key)} is also given on line {_entries[entry.Key].Place.Line}.",
                "Keep one of them.");
        }
    }

    public void AddIfAbsent(MapEntry entry) => _entries.TryAdd(entry.Key, entry);

    public MapNode Build() => new(place, [.. _entries.Values]);
}
