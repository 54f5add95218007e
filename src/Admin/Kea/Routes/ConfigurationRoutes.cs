using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Commands;
using ZtpAppliance.Admin.Kea.Operations;
using static ZtpAppliance.Admin.Kea.Routes.RouteInput;

namespace ZtpAppliance.Admin.Kea.Routes;

/// <summary>A family's configuration, whole and in parts, its reservations, and its service.</summary>
internal static class ConfigurationRoutes
{
    private const string Parts = "/config/{parts}";

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/reload", Reload).WithTags("DHCP").WithSummary("Read ztp.yaml and the Kea files again");
        var routes = api.MapGroup("/dhcp{family:int}").WithTags("DHCP");
        routes.MapGet("/config", Get).WithSummary("The running configuration as a Kea file, with secrets masked");
        routes.MapPut("/config", Set).WithSummary("Replace the running configuration");
        routes.MapPost("/test-config", Test).WithSummary("Check a configuration and change nothing");
        routes.MapPost("/write-config", Write).WithSummary("Write the running configuration to a file in the site");
        routes.MapGet(Parts, ListParts).WithSummary("The classes, subnets or networks");
        routes.MapPost(Parts, AddPart).WithSummary("Add a class, subnet or network");
        routes.MapGet(Parts + "/{key}", GetPart).WithSummary("A subnet by id, or a class or network by name");
        routes.MapPut(Parts + "/{key}", ReplacePart).WithSummary("Replace a class, subnet or network");
        routes.MapDelete(Parts + "/{key}", DeletePart).WithSummary("Delete a class, subnet or network; a network's subnets stay");
        routes.MapGet("/reservations", ListHosts)
            .WithSummary("Reservations, by ?subnet-id, hostname, ip-address, or identifier-type and identifier");
        routes.MapPost("/reservations", AddHost).WithSummary("Store a reservation, which names its subnet-id");
        routes.MapPut("/reservations", ReplaceHost).WithSummary("Replace the stored reservation that has this identifier");
        routes.MapDelete("/reservations", DeleteHost)
            .WithSummary("Delete a stored reservation, by ?subnet-id and its address or identifier");
        routes.MapGet("/statistics", Statistics).WithSummary("The statistics under Kea's names");
        routes.MapPost("/disable", Disable).WithSummary("Answer no client, until enabled or for some seconds");
        routes.MapPost("/enable", Enable).WithSummary("Answer clients again");
    }

    internal static Task<IResult> Reload(HttpContext http, DhcpOperations dhcp) => NoContent(dhcp.Reload(http.Who()));

    internal static IResult Get(int family, DhcpOperations dhcp) => Json(dhcp.Configuration.Get(FamilyOf(family)));

    internal static async Task<IResult> Set(int family, HttpContext http, DhcpOperations dhcp) =>
        await NoContent(dhcp.Configuration.Set(FamilyOf(family), (await http.Body()).Source, http.Who()));

    internal static async Task<IResult> Test(int family, HttpContext http, DhcpOperations dhcp)
    {
        dhcp.Configuration.Test(FamilyOf(family), (await http.Body()).Source);
        return Results.NoContent();
    }

    internal static async Task<IResult> Write(int family, string? filename, HttpContext http, DhcpOperations dhcp) =>
        Json(new JsonObject { ["filename"] = (await dhcp.Configuration.Write(FamilyOf(family), filename, http.Who())).Path });

    internal static IResult ListParts(int family, string parts, int? limit, int? after, DhcpOperations dhcp) =>
        Paged(dhcp.Parts.All(FamilyOf(family), PartOf(parts)), limit, after, part => KeaJson.Of(part.Without("reservations")));

    internal static IResult GetPart(int family, string parts, string key, DhcpOperations dhcp) =>
        Json(KeaJson.Of(dhcp.Parts.Find(FamilyOf(family), PartOf(parts), key)));

    internal static async Task<IResult> AddPart(int family, string parts, HttpContext http, DhcpOperations dhcp) =>
        Json(
            KeaJson.Of(await dhcp.Parts.Add(FamilyOf(family), PartOf(parts), (await http.Body()).Source, http.Who())),
            StatusCodes.Status201Created);

    internal static async Task<IResult> ReplacePart(int family, string parts, string key, HttpContext http, DhcpOperations dhcp)
    {
        var (part, item) = (PartOf(parts), (await http.Body()).Source);
        return PartOperations.KeyOf(part, item) == key
            ? await NoContent(dhcp.Parts.Replace(FamilyOf(family), part, item, http.Who()))
            : throw ApiException.BadRequest("The body must have the id or name that the route has.");
    }

    internal static Task<IResult> DeletePart(int family, string parts, string key, HttpContext http, DhcpOperations dhcp) =>
        NoContent(dhcp.Parts.Delete(FamilyOf(family), PartOf(parts), key, keepSubnets: true, http.Who()));

    internal static IResult ListHosts(int family, int? limit, int? after, HttpContext http, DhcpOperations dhcp) =>
        Paged(
            dhcp.Reservations.Search(FamilyOf(family), http.Query()),
            limit,
            after,
            host => ReservationOperations.Json(host, FamilyOf(family)));

    internal static async Task<IResult> AddHost(int family, HttpContext http, DhcpOperations dhcp) =>
        await NoContent(dhcp.Reservations.Put(FamilyOf(family), (await http.Body()).Source, replace: false, http.Who()));

    internal static async Task<IResult> ReplaceHost(int family, HttpContext http, DhcpOperations dhcp) =>
        await NoContent(dhcp.Reservations.Put(FamilyOf(family), (await http.Body()).Source, replace: true, http.Who()));

    internal static Task<IResult> DeleteHost(int family, HttpContext http, DhcpOperations dhcp) =>
        NoContent(dhcp.Reservations.Delete(FamilyOf(family), http.Query(), http.Who()));

    internal static IResult Statistics(int family, DhcpOperations dhcp) =>
        Json(new JsonObject(dhcp.Statistics(FamilyOf(family)).Read(null)
        .Select(
            statistic => KeyValuePair.Create<string,
            JsonNode?>(statistic.Name, StatisticCommands.Number(statistic.Samples[0].Value)))));

    internal static IResult Disable(int family, int? seconds, HttpContext http, DhcpOperations dhcp)
    {
        dhcp.Disable(
            FamilyOf(family),
            seconds is not <= 0 ? seconds : throw ApiException.BadRequest("seconds must be above 0."),
            http.Who());
        return Results.NoContent();
    }

    internal static IResult Enable(int family, HttpContext http, DhcpOperations dhcp)
    {
        dhcp.Enable(FamilyOf(family), http.Who());
        return Results.NoContent();
    }

    private static Part PartOf(string name) => name switch
    {
        "classes" => Part.Class,
        "subnets" => Part.Subnet,
        "networks" => Part.Network,
        _ => throw ApiException.NotFound("A configuration's parts are classes, subnets and networks."),
    };
}
