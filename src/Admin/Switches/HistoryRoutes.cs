using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Switches;

/// <summary>What has happened to a switch.</summary>
internal static class HistoryRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/switches/{id}").WithTags("Switches");
        routes.MapGet("/timeline", Timeline).WithSummary("Its timeline, oldest first").Readable();
        routes.MapGet("/runs", Runs).WithSummary("Its runs, oldest first").Readable();
        routes.MapGet("/runs/{number}/files/{name}", File)
            .WithSummary("A file as that run was given it").Produces<string>(contentType: "text/plain");
    }

    internal static Page<EntryView> Timeline(
        string id, int? limit, int? after, FleetView fleet, AdminContext context, HttpContext http) => Page.Of(
        context.Switches.Timeline(fleet.Require(id).Id)
            .Where(entry => entry.Number > (after ?? 0))
            .Select(entry => EntryView.Of(entry, http.Caller().IsAdmin)),
        limit,
        entry => entry.Number.ToString(CultureInfo.InvariantCulture));

    internal static RunView[] Runs(string id, FleetView fleet, AdminContext context) =>
        [.. context.Switches.Runs(fleet.Require(id).Id).Select(RunView.Of)];

    internal static IResult File(string id, int number, string name, FleetView fleet, AdminContext context)
    {
        var run = context.Switches.Runs(fleet.Require(id).Id).FirstOrDefault(run => run.Number == number)
            ?? throw ApiException.NotFound($"It has no run {number}. The last {SwitchWrite.KeptRuns} runs are kept.");
        return run.FindFile(name) is { } file && ShownFile.Of(run, file, context.Switches) is { } content
            ? ShownFile.Reply(content)
            : throw ApiException.NotFound($"Run {number} has no file {Printable.Quote(name)}.");
    }
}
