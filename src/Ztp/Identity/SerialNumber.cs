using System.Buffers;

namespace ZtpAppliance.Ztp.Identity;

/// <summary>Decides what is a serial. One that passes is safe in a path, a URL, a log line and a command.</summary>
public static class SerialNumber
{
    public const int MaxLength = 64;

    private static readonly SearchValues<char> Allowed =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.");

    /// <summary>The serial in upper case, so that equal serials are equal strings; null if the text is none.</summary>
    public static string? Parse(string? text)
    {
        var serial = text?.Trim(' ', '\t', '\0');
        if (serial is not { Length: > 0 and <= MaxLength }
            || !char.IsAsciiLetterOrDigit(serial[0])
            || serial.AsSpan().ContainsAnyExcept(Allowed)
            || serial.Contains("..", StringComparison.Ordinal))
        {
            return null;
        }

        // A switch sends N.A for a field that it cannot read. The others name folders and routes that belong to no switch.
        serial = serial.ToUpperInvariant();
        return serial is "N.A" or "N.A." or "DEFAULT" or "PRODUCTS" or "GROUPS" or "IMAGES" ? null : serial;
    }
}
