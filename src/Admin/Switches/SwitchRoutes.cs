using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Switches;

internal static class SwitchRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Switches");
        routes.MapGet("/switches", List).WithSummary("The switches, by id").Readable();
        routes.MapGet("/switches.csv", Export).WithSummary("The switches as CSV")
            .Produces<string>(contentType: "text/csv").Readable();
        routes.MapGet("/switches/{id}", Show).WithSummary("One switch, by id or hostname").Readable();
        routes.MapPost("/switches/{id}/hold", Hold).WithSummary("Keep it from starting a run");
        routes.MapPost("/switches/{id}/release", Release).WithSummary("Let it start runs again");
        routes.MapPost("/switches/{id}/adopt", Adopt).WithSummary("Give an unknown switch a profile");
        routes.MapPost("/switches/{id}/replace", Replace).WithSummary("Move its profile and address to a spare");
        routes.MapDelete("/switches/{id}", Forget).WithSummary("Delete its timeline and runs; its profile and leases stay");
    }

    internal static Page<SwitchView> List(
        [AsParameters] SwitchFilter filter, int? limit, string? after, FleetView fleet, HttpContext http) =>
        Page.Of(Choose(fleet.All().SkipWhile(status => string.CompareOrdinal(status.Id, after) <= 0), filter, http),
            limit, view => view.Id);

    internal static IResult Export([AsParameters] SwitchFilter filter, FleetView fleet, HttpContext http) => CsvExport.Of(
        "switches.csv",
        Choose(fleet.All(), filter, http),
        ("serial", view => view.Serial),
        ("hostname", view => view.Hostname),
        ("product", view => view.Product),
        ("state", view => view.State),
        ("reason", view => view.Reason),
        ("addresses", view => view.Addresses),
        ("macs", view => view.Macs),
        ("relay-ports", view => string.Join(", ", view.RelayPorts)),
        ("group", view => view.Group),
        ("rack", view => view.Rack),
        ("version", view => view.Version),
        ("last-seen", view => view.LastSeen));

    internal static SwitchView Show(string id, FleetView fleet, HttpContext http) =>
        SwitchView.Of(fleet.Require(id), http.Caller().IsAdmin);

    internal static Task<ChangeResult> Hold(string id, SwitchChanges changes, HttpContext http) =>
        changes.Hold(id, http.Caller());

    internal static Task<ChangeResult> Release(string id, SwitchChanges changes, HttpContext http) =>
        changes.Release(id, http.Caller());

    internal static Task<ChangeResult> Adopt(string id, Adoption body, ProfileChanges changes, HttpContext http) =>
        changes.Adopt(id, body, http.Caller());

    internal static Task<ChangeResult> Replace(string id, Replacement body, ProfileChanges changes, HttpContext http) =>
        changes.Replace(id, body, http.Caller());

    internal static Task<ChangeResult> Forget(string id, SwitchChanges changes, HttpContext http) =>
        changes.Forget(id, http.Caller());

    private static IEnumerable<SwitchView> Choose(IEnumerable<SwitchStatus> all, SwitchFilter filter, HttpContext http)
    {
        var mayQuote = http.Caller().IsAdmin;
        return all.Select(status => SwitchView.Of(status, mayQuote)).Where(filter.ToTest());
    }
}
