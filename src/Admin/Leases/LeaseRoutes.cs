using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Leases;

internal static class LeaseRoutes
{
    private const string SearchHelp = "Words to find in its address, MAC address, hostname or serial";
    private const string AllHelp = "Include expired and released leases";

    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Leases").Readable();
        routes.MapGet("/leases", List).WithSummary("The leases, by address");
        routes.MapGet("/leases.csv", Export).WithSummary("The leases as CSV").Produces<string>(contentType: "text/csv");
        routes.MapGet("/pools", Pools).WithSummary("How full each subnet's pools are");
        routes.MapGet("/unanswered", Unanswered).WithSummary("Recent DHCP packets that got no answer, and why; newest first");
    }

    internal static Page<LeaseView> List(
        [Description(SearchHelp)] string? search, [Description(AllHelp)] bool? all, int? limit, string? after, AdminContext context)
    {
        Address? start = after is null
            ? null
            : Address.TryParse(after) ?? throw ApiException.BadRequest($"after is {Printable.Quote(after)}. Give an address.");
        return Page.Of(Choose(context, search, all, start), limit, lease => lease.Address.Split('/')[0]);
    }

    internal static IResult Export(
        [Description(SearchHelp)] string? search, [Description(AllHelp)] bool? all, AdminContext context) => CsvExport.Of(
        "leases.csv",
        Choose(context, search, all, null),
        ("address", lease => lease.Address),
        ("mac", lease => lease.Mac),
        ("hostname", lease => lease.Hostname),
        ("serial", lease => lease.Serial),
        ("state", lease => lease.State),
        ("subnet-id", lease => lease.SubnetId),
        ("expires", lease => lease.Expires));

    internal static Page<PoolView> Pools(int? limit, int? after, AdminContext context) =>
        Page.Numbered(PoolView.AllOf(context.Dhcp), limit, after);

    internal static UnansweredView[] Unanswered(AdminContext context) =>
        [.. context.Dhcp.Unanswered.OrderByDescending(packet => packet.Time).Select(UnansweredView.Of)];

    private static IEnumerable<LeaseView> Choose(AdminContext context, string? search, bool? all, Address? after)
    {
        var now = context.Time.GetUtcNow().ToUnixTimeSeconds();
        return Enum.GetValues<Family>()
            .Where(family => family >= (after?.Family ?? Family.V4))
            .SelectMany(family => context.Dhcp.Leases.All(family, after?.Family == family ? after : null))
            .Where(lease => all == true || !lease.HasLapsed(now))
            .Select(lease => LeaseView.Of(lease, SerialOf(lease, context), now))
            .Where(lease => Words.Match(search, lease.Address, lease.Mac, lease.Hostname, lease.Serial));
    }

    private static string? SerialOf(Lease lease, AdminContext context) =>
        (lease.Mac is { } mac ? context.Switches.FindByPort(mac.ToString())?.Serial : null) ?? lease.Owner;
}
