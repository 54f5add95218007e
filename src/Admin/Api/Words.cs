using System.Text.Json;

namespace ZtpAppliance.Admin.Api;

internal static class Words
{
    /// <summary>A member's name as JSON and metrics spell it, such as <c>no-free-address</c>.</summary>
    public static string Kebab<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>Whether each word of a search is in one of the fields, in any case. No search matches everything.</summary>
    public static bool Match(string? search, params IEnumerable<string?> fields) => search is null || search
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .All(word => fields.Any(field => field?.Contains(word, StringComparison.OrdinalIgnoreCase) == true));
}
