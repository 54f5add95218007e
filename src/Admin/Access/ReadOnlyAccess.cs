using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Admin.Api;

namespace ZtpAppliance.Admin.Access;

/// <summary>
/// Keeps the read-only token to the routes that are marked for it, so that a new route is closed to it until someone decides.
/// </summary>
internal static partial class ReadOnlyAccess
{
    /// <summary>Marks a route that changes nothing and shows no file's content.</summary>
    public static T Readable<T>(this T route)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Mark());

    public static Task Enforce(HttpContext http, RequestDelegate next) =>
        http.Caller().IsAdmin || http.GetEndpoint() is not { } endpoint || endpoint.Metadata.GetMetadata<Mark>() is not null
            ? next(http)
            : throw new ApiException(StatusCodes.Status403Forbidden,
                "The read-only token changes nothing and sees no file's content. Use the admin token.");

    /// <summary>The text up to where it names a place in a file, since the message that follows may quote from it.</summary>
    public static string WithoutQuotations(string text) => PlaceInFile().Match(text) is { Success: true } place
        ? $"{text[..(place.Index + place.Length)]}an administrator can see the details."
        : text;

    [GeneratedRegex(@"(profiles/.*?|\.[A-Za-z]+:\d+(:\d+)?): ")]
    private static partial Regex PlaceInFile();

    private sealed class Mark;
}
