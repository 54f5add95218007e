using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>Host names as RFC 1123 section 2.1 has them. NVOS takes no underscore and nothing beyond ASCII.</summary>
internal static partial class Hostnames
{
    private const int MaxLength = 253;

    public static bool IsValid(string name) =>
        name.Length <= MaxLength && Labels().IsMatch(name)
            && !(name.Contains('.') && name.All(c => c == '.' || char.IsAsciiDigit(c)));

    public static bool IsHostOrAddress(string host) => IpText.Address(host) is not null || IsValid(host);

    public static bool Check(string name, Place place, ProblemList problems)
    {
        if (IsValid(name))
        {
            return true;
        }

        problems.Error(place, "invalid-hostname", $"{Printable.Quote(name)} is not a valid hostname.",
            "Use up to 63 letters, digits and inner hyphens; NVOS takes no underscore or space.");
        return false;
    }

    [GeneratedRegex(@"\A(?!-)[A-Za-z0-9-]{1,63}(?<!-)(\.(?!-)[A-Za-z0-9-]{1,63}(?<!-))*\z")]
    private static partial Regex Labels();
}
