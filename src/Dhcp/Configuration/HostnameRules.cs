using System.Text.RegularExpressions;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>When the client's name gives way to a generated one.</summary>
public enum ReplaceClientName
{
    Never,
    Always,
    WhenPresent,
    WhenNotPresent,
}

/// <summary>How the name that a client sends is cleaned and completed.</summary>
public sealed partial record HostnameRules
{
    /// <summary>Matches what may not be in a name; null allows everything.</summary>
    public Regex? Forbidden { get; init; } = NotLetterDigitDotOrHyphen();

    public string Replacement { get; init; } = "";

    public ReplaceClientName Replace { get; init; }

    /// <summary>A generated name is this, a hyphen, and the address with hyphens.</summary>
    public string GeneratedPrefix { get; init; } = "myhost";

    /// <summary>The domain added to a partial name; empty for none.</summary>
    public string QualifyingSuffix { get; init; } = "";

    /// <summary>The name in lower case, with each forbidden character replaced.</summary>
    public string Sanitize(string name) =>
        (Forbidden?.IsMatch(name) == true ? Forbidden.Replace(name, _ => Replacement) : name).ToLowerInvariant();

    [GeneratedRegex("[^A-Za-z0-9.-]")]
    private static partial Regex NotLetterDigitDotOrHyphen();
}
