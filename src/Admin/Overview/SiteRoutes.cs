using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Overview;

internal static class SiteRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Site").Readable();
        routes.MapGet("/overview", Overview).WithSummary("Health, counts by state, and downloads in progress");
        routes.MapGet("/events", Events)
            .WithSummary("Server-sent events: 'fleet' when switches change, 'overview' every second")
            .Produces<FleetEvent>(contentType: "text/event-stream");
        routes.MapGet("/problems", Problems).WithSummary("The errors and warnings in the settings, profiles and images");
        routes.MapGet("/images", Images).WithSummary("The files in images/");
        routes.MapGet("/health", (Overviews overviews, HttpContext http) => overviews.Health(http.Caller().IsAdmin))
            .WithSummary("What keeps the appliance from serving, and what needs attention");
        routes.MapGet("/nodes", (AdminContext context) => context.Nodes().Select(NodeView.Of).ToArray())
            .WithSummary("The appliances that share this site's database");
    }

    internal static OverviewView Overview(Overviews overviews, FleetView fleet, HttpContext http) =>
        overviews.Of(fleet.All(), http.Caller().IsAdmin);

    internal static Task Events([AsParameters] SwitchFilter filter, EventStreams streams, HttpContext http) =>
        streams.Serve(http, filter);

    internal static async Task<Page<ProblemView>> Problems(int? limit, int? after, SiteChecks checks, HttpContext http)
    {
        await checks.OfPresentSite();
        return Page.Numbered(checks.Findings().Select(finding => ProblemView.Of(finding, http.Caller().IsAdmin)), limit, after);
    }

    internal static async Task<ImageView[]> Images(SiteChecks checks, AdminContext context)
    {
        var users = (await checks.OfPresentSite()).ImageUsers;
        return [.. context.Site.Current.Images.Select(image => ImageView.Of(image, users[image.Name].Count()))];
    }
}
