using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Admin.Switches;

/// <summary>What a switch would get now. The same function plans for the switch itself, so the two cannot differ.</summary>
internal static class PlanRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/switches/{id}").WithTags("Switches");
        routes.MapGet("/plan", Show).WithSummary("What it would get now, and why");
        routes.MapGet("/plan/files/{name}", File).WithSummary("A file as it would be served now")
            .Produces<string>(contentType: "text/plain");
        routes.MapGet("/differences", Differences).WithSummary("How its present profile differs from its last run");
    }

    internal static PlanView Show(string id, FleetView fleet, AdminContext context)
    {
        var (plan, server) = PlanOf(fleet.Require(id), context);
        return PlanView.Of(plan, server);
    }

    internal static IResult File(string id, string name, FleetView fleet, AdminContext context)
    {
        var (plan, server) = PlanOf(fleet.Require(id), context);
        return plan.Draft is { } draft && ShownFile.AllOf(draft, server).TryGetValue(name, out var content)
            ? ShownFile.Reply(content)
            : throw ApiException.NotFound($"Its plan has no file {Printable.Quote(name)}.");
    }

    internal static FileDifference[] Differences(string id, FleetView fleet, AdminContext context)
    {
        var (site, record) = (context.Site.Current, fleet.Require(id).Record);
        var run = record?.Run ?? throw ApiException.Conflict("It has had no run to compare with.");

        // Planned for the switch as it was then, or the image that it has since installed would count as a difference.
        var plan = Planner.Plan(site, record.Facts(site, run.Server) with { NvosVersion = run.VersionBefore });
        var delivery = plan.Delivery ?? throw ApiException.Conflict($"It would get nothing now. {plan.Hold!.Reason}");
        var then = run.Files
            .Where(file => file.Name != Delivery.ReportName)
            .ToDictionary(file => file.Name, file => new ReadOnlyMemory<byte>(ShownFile.Of(run, file, context.Switches)),
                StringComparer.OrdinalIgnoreCase);
        var differences = FileDifference.Between(then, ShownFile.AllOf(delivery, run.Server));
        return delivery.Image.Download is { } image && image.Name == run.Image?.Name && !run.Image.Is(image, context.Switches.IsShared)
            ? [.. differences, new(image.Name, "changed", null)]
            : [.. differences];
    }

    internal static (Plan Plan, string Server) PlanOf(SwitchStatus status, AdminContext context)
    {
        var (site, (_, record, profile, _)) = (context.Site.Current, status);
        var server = context.ServerUrl(
            record?.Addresses().Select(IPAddress.Parse).FirstOrDefault() ?? profile?.Address4 ?? profile?.Address6);
        var facts = record?.Facts(site, server) ?? SiteCheck.Preview(site, profile) with { Server = server };
        return (record is null ? Planner.Plan(site, facts, profile) : Planner.Plan(site, facts), server);
    }
}
