using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>
/// The reservations in the database. One that no longer fits the configuration stays stored and is not served, so that a
/// subnet which is removed by mistake gets its hosts back with it.
/// </summary>
internal sealed partial class StoredReservations(IReservationStore store, ILogger log)
{
    public const string SubnetIdKey = "subnet-id";

    private readonly Dictionary<Family, Dictionary<string, MapNode>> _byFamily = [];

    public static string Key(uint subnetId, HostIdentifierKind kind, Identifier identifier) =>
        $"{subnetId}/{kind.Key()}/{identifier}";

    /// <summary>Reads a reservation that carries its <c>subnet-id</c>, and checks it against the others.</summary>
    /// <param name="replaces">It may take the place of the added reservation that has its identifier.</param>
    public static Reservation Read(DhcpConfiguration configuration, MapNode written, bool replaces = false)
    {
        var id = new Arguments(written).NeedNumber(SubnetIdKey);
        ProblemList problems = [];
        var host = ConfigurationLoader.ReadReservation(
            configuration, SubnetOrGlobal(configuration, id), written.Without(SubnetIdKey), problems)
            ?? throw Arguments.Invalid(problems);
        var table = configuration.Reservations;
        var twin = table.Find(id, host.Kind, host.Identifier.Span);
        if (twin is not null && !(replaces && table.IsAdded(twin)))
        {
            throw ApiException.Conflict($"{host.Kind.Key()} {host.Identifier} already has a reservation ({twin.Place}).");
        }

        foreach (var address in configuration.UniqueReservedAddresses ? host.Reserved : [])
        {
            if (table.Holding(id, address) is { } holder && holder != twin)
            {
                throw ApiException.Conflict($"{address} is already reserved for {holder.Kind.Key()} {holder.Identifier}.");
            }
        }

        return host;
    }

    public static Subnet? SubnetOrGlobal(DhcpConfiguration configuration, uint id) => id == Reservation.Global
        ? null
        : configuration.Subnets.ById(id)
            ?? throw ApiException.BadRequest($"No IPv{(int)configuration.Family} subnet has the id {id}.");

    public async Task Load()
    {
        foreach (var family in Enum.GetValues<Family>())
        {
            _byFamily[family] = (await store.LoadAsync(family, CancellationToken.None))
                .ToDictionary(row => row.Key, row => Parse(row.Value));
        }
    }

    [return: NotNullIfNotNull(nameof(configuration))]
    public DhcpConfiguration? AddTo(DhcpConfiguration? configuration)
    {
        if (configuration is null)
        {
            return null;
        }

        var bare = configuration with { Reservations = configuration.Reservations.WithAdded([]) };
        List<Reservation> added = [];
        foreach (var (key, written) in _byFamily[configuration.Family])
        {
            try
            {
                added.Add(Read(bare, written));
            }
            catch (ApiException e)
            {
                LogNotServed(log, key, e.Message);
            }
        }

        return bare with { Reservations = bare.Reservations.WithAdded(added) };
    }

    /// <summary>
    /// Gives the reservation as it will be after a restart, when its place is the database and no longer the request.
    /// </summary>
    public async Task<Reservation> Put(DhcpConfiguration configuration, Reservation host)
    {
        var key = Key(host.SubnetId, host.Kind, host.Identifier);
        var json = KeaJson.Of(host.Source.With(SubnetIdKey, host.SubnetId), masked: false).ToJsonString();
        var stored = Read(configuration, Parse(json), replaces: true);
        await store.PutAsync(configuration.Family, key, json, CancellationToken.None);
        _byFamily[configuration.Family][key] = Parse(json);
        return stored;
    }

    /// <summary>False if there is none under this key.</summary>
    public async Task<bool> Delete(Family family, string key)
    {
        if (!_byFamily[family].ContainsKey(key))
        {
            return false;
        }

        await store.DeleteAsync(family, key, CancellationToken.None);
        return _byFamily[family].Remove(key);
    }

    private static MapNode Parse(string json) => JsonReader.Read(json, "database", []) as MapNode ?? new(new("database"), []);

    [LoggerMessage(LogLevel.Warning, "The stored reservation {Key} does not fit the configuration and is not served: {Reason}")]
    private static partial void LogNotServed(ILogger log, string key, string reason);
}
