using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Channels;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Routes;

/// <summary>
/// Turns a REST request into what the operations take. Bodies and replies have the shapes of Kea's configuration and
/// commands.
/// </summary>
internal static class RouteInput
{
    private static readonly string[] NumberKeys = ["subnet-id", "iaid"];

    public static Family FamilyOf(int family) =>
        family is 4 or 6 ? (Family)family : throw ApiException.NotFound("The route starts with dhcp4 or dhcp6.");

    public static string Who(this HttpContext http) => http.Caller().Name;

    public static async Task<Arguments> Body(this HttpContext http) => Arguments.Parse(await http.Request.ReadBody());

    /// <summary>The query string as arguments. It has no types, so the keys tell which values are numbers.</summary>
    public static Arguments Query(this HttpContext http)
    {
        var place = new Place("query");
        return new(new(place, [.. http.Request.Query.Select(pair => new MapEntry(
            pair.Key, place, new ScalarNode(
                place, pair.Value.ToString(), NumberKeys.Contains(pair.Key) ? ScalarKind.Number : ScalarKind.String)))]));
    }

    public static IResult Json(JsonNode json, int status = StatusCodes.Status200OK) =>
        Results.Text(json.ToJsonString(), "application/json", statusCode: status);

    public static IResult Paged<T>(IEnumerable<T> all, int? limit, int? after, Func<T, JsonNode> json)
    {
        var page = Page.Numbered(all, limit, after);
        return Json(new JsonObject { ["items"] = KeaJson.Array(page.Items.Select(json)), ["next"] = page.Next });
    }

    public static async Task<IResult> NoContent(Task change)
    {
        await change;
        return Results.NoContent();
    }
}
