using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Channels;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;
using static ZtpAppliance.Admin.Kea.Routes.RouteInput;

namespace ZtpAppliance.Admin.Kea.Routes;

/// <summary>Single leases, and the leases and the database as files.</summary>
internal static class LeaseChangeRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Leases");
        routes.MapGet("/dhcp{family:int}/leases/{address}", Get).WithSummary("One lease, as lease4-get gives it");
        routes.MapPost("/dhcp{family:int}/leases", Add).WithSummary("Add a lease; the body is the arguments of lease4-add");
        routes.MapPut("/dhcp{family:int}/leases", Put).WithSummary("Add or replace a lease");
        routes.MapDelete("/dhcp{family:int}/leases/{address}", Delete).WithSummary("Delete a lease");
        routes.MapPost("/dhcp{family:int}/leases/wipe", Wipe).WithSummary("Delete the leases of ?subnet-id, or all");
        routes.MapPost("/dhcp{family:int}/leases/reclaim", Reclaim).WithSummary("End the leases that have expired");
        routes.MapGet("/dhcp{family:int}/lease-file", Export).WithSummary("The leases as Kea's lease file");
        routes.MapPost("/leases/import", Import).WithSummary("Take all the leases of a Kea, ISC or dnsmasq file, or none");
        routes.MapPost("/backup", Backup).WithSummary("A consistent copy of the database");
    }

    internal static IResult Get(int family, string address, AdminContext context) =>
        Json(LeaseJson.Write(Find(family, address, context)));

    internal static async Task<IResult> Add(int family, HttpContext http, DhcpOperations dhcp)
    {
        var lease = dhcp.Leases.Read(FamilyOf(family), await http.Body());
        await dhcp.Leases.Add(lease, http.Who());
        return Json(LeaseJson.Write(lease), StatusCodes.Status201Created);
    }

    internal static async Task<IResult> Put(int family, HttpContext http, DhcpOperations dhcp)
    {
        var lease = dhcp.Leases.Read(FamilyOf(family), await http.Body());
        return Json(
            LeaseJson.Write(lease),
            await dhcp.Leases.Update(lease, create: true, http.Who()) ? StatusCodes.Status200OK : StatusCodes.Status201Created);
    }

    internal static Task<IResult> Delete(int family, string address, HttpContext http, AdminContext context, DhcpOperations dhcp) =>
        NoContent(dhcp.Leases.Delete(Find(family, address, context), http.Who()));

    internal static async Task<IResult> Wipe(int family, HttpContext http, DhcpOperations dhcp)
    {
        // A misspelt filter must not turn into "all".
        if (http.Request.Query.Keys.Any(key => key != "subnet-id") || (await http.Request.ReadBody()).Length > 0)
        {
            throw ApiException.BadRequest("This takes no body, and no parameter but ?subnet-id.");
        }

        return Json(
            new JsonObject { ["deleted"] = await dhcp.Leases.Wipe(FamilyOf(family), http.Query().Number("subnet-id"), http.Who()) });
    }

    internal static Task<IResult> Reclaim(int family, bool? remove, HttpContext http, DhcpOperations dhcp) =>
        NoContent(dhcp.Leases.Reclaim(FamilyOf(family), remove ?? false, http.Who()));

    internal static IResult Export(int family, AdminContext context)
    {
        var chosen = FamilyOf(family);
        return Results.Stream(
            body => KeaCsv.Write(body, chosen, context.Dhcp.Leases.All(chosen)), "text/csv", $"kea-leases{family}.csv");
    }

    internal static async Task<IResult> Import(string? name, HttpContext http, DhcpOperations dhcp)
    {
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = TextFile.MaxBytes;
        return Results.Text(await dhcp.Leases.Import(TextFile.Decode(await http.Request.ReadBody()), name ?? "request", http.Who()));
    }

    internal static IResult Backup(HttpContext http, AdminContext context)
    {
        // The copy has no name while it is sent, so nothing is left of it however the request ends.
        var path = Path.Combine(context.SiteFolder, "state", $".backup-{Guid.NewGuid():N}");
        try
        {
            context.Backup(path);
            context.Audit.Admin(http.Who(), "made a backup of the database");
            return Results.Stream(File.OpenRead(path), "application/vnd.sqlite3", "ztp.db");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Lease Find(int family, string address, AdminContext context) =>
        context.Dhcp.Leases.Find(Arguments.ParseAddress(address, FamilyOf(family), "The address"))
        ?? throw ApiException.NotFound($"There is no lease of {address}.");
}
