using System.Globalization;

namespace ZtpAppliance.Appliance.Control;

/// <summary>Numbers and times as people read and type them.</summary>
internal static class Figures
{
    public static string Bytes(double count) => count switch
    {
        >= 1e9 => $"{count / 1e9:0.00} GB",
        >= 1e6 => $"{count / 1e6:0.0} MB",
        >= 1e3 => $"{count / 1e3:0.0} kB",
        _ => $"{count:0} B",
    };

    public static string Span(TimeSpan span) => span.TotalSeconds switch
    {
        < 100 and var seconds => $"{Math.Max(seconds, 0):0}s",
        < 100 * 60 => $"{span.TotalMinutes:0}m",
        < 48 * 3600 => $"{span.TotalHours:0}h",
        _ => $"{span.TotalDays:0}d",
    };

    public static string LocalTime(DateTimeOffset time) =>
        time.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Reads 90, 90s, 10m or 1.5h; null for anything else.</summary>
    public static TimeSpan? ParseSpan(string text)
    {
        var (number, unit) = text switch
        {
            [.. var digits, 's'] => (digits, 1),
            [.. var digits, 'm'] => (digits, 60),
            [.. var digits, 'h'] => (digits, 3600),
            _ => (text, 1),
        };
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && value is >= 0 and < 1e8
            ? TimeSpan.FromSeconds(value * unit)
            : null;
    }
}
