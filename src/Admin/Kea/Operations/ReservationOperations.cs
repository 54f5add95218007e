using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>Finds any reservation, and changes those that are kept in the database.</summary>
internal sealed class ReservationOperations(RunningConfiguration running, AuditLog audit)
{
    /// <summary>With the identifier in the one spelling that Kea gives, and Kea's empty values for what is not set.</summary>
    public static JsonObject Json(Reservation host, Family family)
    {
        var json = KeaJson.Of(host.Source);
        json[host.Kind.Key()] = host.Identifier.ToString();
        json[StoredReservations.SubnetIdKey] = host.SubnetId;
        json["hostname"] ??= "";
        json["client-classes"] = KeaJson.Array(host.Classes.Select(name => (JsonNode)name));
        json["option-data"] ??= new JsonArray();
        if (family == Family.V4)
        {
            json["next-server"] ??= "0.0.0.0";
            json["server-hostname"] ??= "";
            json["boot-file-name"] ??= "";
        }
        else
        {
            json["ip-addresses"] = KeaJson.Array(host.Addresses.Select(address => (JsonNode)address.ToString()));
            json["prefixes"] = KeaJson.Array(host.Prefixes.Select(prefix => (JsonNode)prefix.ToString()));
        }

        return json;
    }

    /// <summary>
    /// Those of the file, then the added ones by subnet and identifier, narrowed by each of the parameters that is given.
    /// </summary>
    public IEnumerable<Reservation> Search(Family family, Arguments query)
    {
        var configuration = running.Of(family);
        var (subnetId, hostname, address) = (query.Number("subnet-id"), query.Text("hostname"), query.Address("ip-address", family));
        var identity = query.Has("identifier") || query.Has("identifier-type") ? Identity(family, query) : default;
        StoredReservations.SubnetOrGlobal(configuration, subnetId ?? Reservation.Global);
        return configuration.Reservations.Configured.Where(Fits).Concat(configuration.Reservations.Added.Where(Fits)
            .OrderBy(host => StoredReservations.Key(host.SubnetId, host.Kind, host.Identifier), StringComparer.Ordinal));

        bool Fits(Reservation host) => host.SubnetId == (subnetId ?? host.SubnetId)
            && (hostname is null || hostname.Equals(host.Hostname, StringComparison.OrdinalIgnoreCase))
            && (address is null || host.Reserved.Contains(address.Value))
            && (identity.Identifier.IsEmpty || (host.Kind, host.Identifier) == identity);
    }

    /// <summary>By <c>subnet-id</c> and either <c>ip-address</c> or <c>identifier-type</c> and <c>identifier</c>.</summary>
    public Reservation Find(Family family, Arguments query)
    {
        var configuration = running.Of(family);
        StoredReservations.SubnetOrGlobal(configuration, query.NeedNumber("subnet-id"));
        return Find(configuration, query) ?? throw ApiException.NotFound("Host not found.");
    }

    /// <param name="replace">It takes the place of the one with its identifier, which must exist.</param>
    public Task Put(Family family, MapNode written, bool replace, string who) => running.ChangeReservations(family, async configuration =>
    {
        var host = StoredReservations.Read(configuration, written, replace);
        var old = configuration.Reservations.Find(host.SubnetId, host.Kind, host.Identifier.Span);
        if (replace && old is null)
        {
            throw ApiException.Conflict("Host not updated (not found).");
        }

        var stored = await running.Stored.Put(configuration, host);
        audit.Admin(who, $"{(replace ? "updated" : "added")} the reservation {Json(stored, family).ToJsonString()}");
        return configuration.Reservations.Added.Where(other => other != old).Append(stored);
    });

    public Task Delete(Family family, Arguments query, string who) => running.ChangeReservations(family, async configuration =>
    {
        // One that is stored but not served can still be deleted by its identifier.
        var host = Find(configuration, query);
        var (kind, identifier) =
            host is not null ? (host.Kind, host.Identifier) : query.Has("ip-address") ? default : Identity(family, query);
        var key = StoredReservations.Key(query.NeedNumber("subnet-id"), kind, identifier);
        if (!await running.Stored.Delete(family, key))
        {
            throw host is null
                ? ApiException.NotFound("Host not deleted (not found).")
                : ApiException.Conflict($"This reservation is written at {host.Place}, and would come back. Remove it there.");
        }

        audit.Admin(who, $"deleted the IPv{(int)family} reservation {key}");
        return configuration.Reservations.Added.Where(other => other != host);
    });

    private static Reservation? Find(DhcpConfiguration configuration, Arguments query)
    {
        var subnetId = query.NeedNumber("subnet-id");
        if (query.Address("ip-address", configuration.Family) is { } address)
        {
            return configuration.Reservations.Holding(subnetId, address);
        }

        var (kind, identifier) = Identity(configuration.Family, query);
        return configuration.Reservations.Find(subnetId, kind, identifier.Span);
    }

    private static (HostIdentifierKind Kind, Identifier Identifier) Identity(Family family, Arguments query)
    {
        var type = query.Choice("identifier-type", [.. HostIdentifiers.Of(family).Select(HostIdentifiers.Key)]);
        return (
            HostIdentifiers.Parse(family, type ?? throw Arguments.Missing("identifier-type"))!.Value,
            query.Bytes("identifier") is { IsEmpty: false } identifier ? identifier : throw Arguments.Missing("identifier"));
    }
}
