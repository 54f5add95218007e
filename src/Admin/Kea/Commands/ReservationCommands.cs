using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>The commands of Kea's host_cmds library.</summary>
internal sealed class ReservationCommands(Family family, ReservationOperations reservations)
{
    public void AddTo(CommandTable table)
    {
        table.Add("reservation-add", "Host added.", call => reservations.Put(family, Written(call), replace: false, call.Who));
        table.Add("reservation-update", "Host updated.", call => reservations.Put(family, Written(call), replace: true, call.Who));
        table.Add("reservation-del", "Host deleted.", call => reservations.Delete(family, Changing(call), call.Who));
        table.Add("reservation-get", call => Reply.Done("Host found.", Json(reservations.Find(family, call.Arguments))));
        table.Add("reservation-get-all", call => Search(call, "subnet-id"));
        table.Add("reservation-get-by-hostname", call => Search(call, "hostname"));
        table.Add("reservation-get-by-id", call => Search(call, "identifier"));
        table.Add("reservation-get-by-address", call => Search(call, "ip-address"));
        table.Add("reservation-get-page", Page);
    }

    private static Arguments Changing(Call call) =>
        call.Arguments.Choice("operation-target", "default", "database", "all", "memory") == "memory"
        ? throw ApiException.BadRequest("Commands change only the reservations in the database. Leave out 'operation-target'.")
        : call.Arguments;

    private static MapNode Written(Call call) => Changing(call).Map("reservation") ?? throw Arguments.Missing("reservation");

    private JsonObject Json(Reservation host) => ReservationOperations.Json(host, family);

    private Reply Found(List<Reservation> hosts, JsonObject? beside = null) =>
        Reply.List("hosts", hosts, Json, $"{hosts.Count} IPv{(int)family} host(s) found.", beside);

    private Reply Search(Call call, string needed) =>
        call.Arguments.Has(needed) ? Found([.. reservations.Search(family, call.Arguments)]) : throw Arguments.Missing(needed);

    // The file and the database are one source here, and 'from' counts the hosts already given.
    private Reply Page(Call call)
    {
        var limit = (int)(call.Arguments.Integer("limit", 1, int.MaxValue) ?? throw Arguments.Missing("limit"));
        var from = (int)(call.Arguments.Integer("from", 0, int.MaxValue) ?? 0);
        List<Reservation> hosts = [.. reservations.Search(family, call.Arguments).Skip(from).Take(limit)];
        var beside = new JsonObject { ["count"] = hosts.Count };
        if (hosts.Count > 0)
        {
            beside["next"] = new JsonObject { ["from"] = from + hosts.Count, ["source-index"] = 0 };
        }

        return Found(hosts, beside);
    }
}
