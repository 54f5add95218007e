using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>The habits of Kea's maps.</summary>
internal static class KeaMaps
{
    /// <summary>Allows the two notes that any map may carry, and reports every other key that nobody asked for.</summary>
    public static void Finish(this MapReader map)
    {
        map.Node("comment");
        if (map.Node("user-context") is not null)
        {
            map.Section("user-context");
        }

        map.RejectUnknownKeys();
    }

    /// <summary>Whether the key is there; its absence is an error.</summary>
    public static bool Require(this MapReader map, string key, string owner)
    {
        if (map.Node(key) is null or ScalarNode { Text: "" })
        {
            map.Problems.Error(map.Place, "missing-key", $"This {owner} has no '{key}'.", "Add it.");
            return false;
        }

        return true;
    }

    /// <summary>Whichever spelling of a renamed key the map uses; to use both is an error.</summary>
    public static string Spelled(this MapReader map, string newer, string older)
    {
        if ((map.Node(newer), map.Node(older)) is (not null, { } old))
        {
            map.Problems.Error(old.Place, "two-spellings", $"'{older}' and '{newer}' are the same setting.", $"Keep '{newer}'.");
        }

        return map.Node(newer) is null ? older : newer;
    }

    public static uint? Seconds(this MapReader map, string key) => (uint?)map.Integer(key, 0, uint.MaxValue);

    /// <summary>Kea writes "" for text that is not set.</summary>
    public static string? FilledText(this MapReader map, string key) => map.Text(key) is { Length: > 0 } text ? text : null;

    /// <summary>The value that stands beside the word which the key has.</summary>
    public static T? OneOf<T>(this MapReader map, string key, params (string Word, T Value)[] choices)
        where T : struct =>
        map.Choice(key, [.. choices.Select(choice => choice.Word)]) is { } word
            ? Array.Find(choices, choice => choice.Word == word).Value
            : null;

    /// <summary>Where something else was written, as a message at <paramref name="from"/> names it.</summary>
    public static string SeenFrom(this Place place, Place from) =>
        place.File == from.File && place.Line > 0 ? $"line {place.Line}" : place.ToString();
}
