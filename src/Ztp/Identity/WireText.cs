using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Identity;

/// <summary>Gives a safe form to the free text that a switch sends about itself: its product and its NVOS version.</summary>
public static partial class WireText
{
    public const int MaxLength = 64;

    /// <summary>
    /// The text with <c>_</c> for all but letters, digits and inner <c>-</c>, <c>+</c> and single dots; null if it says
    /// nothing. Case is kept, so compare without regard to it.
    /// </summary>
    public static string? Safe(string? text) => text?.Trim(' ', '\t', '\0') is { Length: > 0 } trimmed
        && !trimmed.Equals("N.A", StringComparison.OrdinalIgnoreCase)
        ? Unsafe().Replace(trimmed.Length > MaxLength ? trimmed[..MaxLength] : trimmed, "_")
        : null;

    [GeneratedRegex(@"[^A-Za-z0-9_.+-]|\A[.+-]|(?<=\.)\.")]
    private static partial Regex Unsafe();
}
