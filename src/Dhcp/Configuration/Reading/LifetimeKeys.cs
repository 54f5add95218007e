using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>
/// A lifetime and its <c>min-</c> and <c>max-</c> keys as written so far. Each of the three is inherited by itself.
/// </summary>
internal sealed record LifetimeKeys(string Key, uint? Value = null, uint? Min = null, uint? Max = null)
{
    public LifetimeKeys Over(MapReader map) =>
        new(Key, map.Seconds(Key) ?? Value, map.Seconds($"min-{Key}") ?? Min, map.Seconds($"max-{Key}") ?? Max);

    /// <summary>Null if none of the three is set.</summary>
    public Lifetime? Resolve(MapReader map, uint? fallback = null)
    {
        if ((Value ?? fallback ?? Min ?? Max) is not { } value)
        {
            return null;
        }

        var (min, max) = (Min ?? value, Max ?? value);
        if (min <= value && value <= max)
        {
            return new(value, min, max);
        }

        // A scope that only inherits the fault does not repeat it.
        if ((map.Map[Key] ?? map.Map[$"min-{Key}"] ?? map.Map[$"max-{Key}"]) is { } written)
        {
            map.Problems.Error(
                written.Place,
                "lifetime-order",
                min > value ? $"min-{Key} {min} is above {Key} {value}." : $"max-{Key} {max} is below {Key} {value}.",
                "Put the three in order, here or where they are inherited from.");
        }

        return new(value);
    }
}
