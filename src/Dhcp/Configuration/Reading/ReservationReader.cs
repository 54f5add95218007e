using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>reservations</c> into one index, and reports those that clash.</summary>
internal sealed class ReservationReader(ReadContext context, IReadOnlyList<HostIdentifierKind> lookedFor, bool uniqueAddresses)
{
    private const int LongestHardwareAddress = 20;
    private const int LongestIdentifier = 255;

    public ReservationIndex Index { get; } = new([]);

    /// <param name="subnet">Null for a global reservation, whose address may be anywhere.</param>
    public static Reservation? Read(MapReader map, uint subnetId, Prefix? subnet, ReadContext context)
    {
        var identity = Identity(map, context.Family);
        var addressKey = context.IsV4 ? "ip-address" : "ip-addresses";
        IReadOnlyList<ScalarNode> written = context.IsV4 ? (map.Scalar(addressKey) is { } one ? [one] : []) : map.Scalars(addressKey);
        var reservation = new Reservation
        {
            SubnetId = subnetId,
            Kind = identity?.Kind ?? default,
            Identifier = identity?.Identifier ?? default,
            Source = map.Map,
            Addresses = written.Select(scalar => ReservedAddress(scalar, addressKey, subnet, context)).OfType<Address>().ToArray(),
            Prefixes = context.IsV4
                ? []
                : map.Scalars("prefixes").Select(scalar => context.Prefix(scalar, "prefixes")).OfType<Prefix>().ToArray(),
            Hostname = map.FilledText("hostname"),
            Classes = map.Scalars("client-classes").Select(scalar => scalar.Text).ToArray(),
            Options = OptionDataReader.Read(map, context),
            Boot = context.IsV4 ? SettingsReader.Boot(map, context, BootFields.None) : BootFields.None,
        };
        context.Refuse(
            map,
            "prefix exclusion in a reservation",
            "Remove it; a pd-pool can exclude a prefix.",
            context.IsV4 ? [] : ["excluded-prefixes"]);
        map.Finish();
        return identity is null ? null : reservation;
    }

    public void ReadAll(MapReader owner, uint subnetId, Prefix? subnet)
    {
        foreach (var map in owner.Sections("reservations"))
        {
            if (Read(map, subnetId, subnet, context) is { } reservation)
            {
                Add(reservation);
            }
        }
    }

    private static (HostIdentifierKind Kind, Identifier Identifier)? Identity(MapReader map, Family family)
    {
        var kinds = HostIdentifiers.Of(family);
        if (kinds.Where(kind => map.Node(kind.Key()) is not null).ToList() is not [var kind])
        {
            map.Problems.Error(
                map.Place,
                "host-identifier",
                "A reservation needs exactly one identifier.",
                $"Give one of {string.Join(", ", kinds.Select(HostIdentifiers.Key))}.");
            return null;
        }

        var isMac = kind == HostIdentifierKind.HardwareAddress;
        var bytes = map.Parsed(
            kind.Key(),
            isMac ? "an address such as 12:34:56:ab:cd:ef" : "bytes such as 0a:01:ff, or text in inner quotes such as \"'swp7'\"",
            text => ((isMac ? MacAddress.Parse(text)?.ToBytes() : null) ?? HexText.ParseOrQuoted(text)) is { Length: > 0 } parsed
                && parsed.Length <= (isMac ? LongestHardwareAddress : LongestIdentifier) ? parsed : null);
        return bytes is null ? null : (kind, new Identifier(bytes));
    }

    private static Address? ReservedAddress(ScalarNode scalar, string key, Prefix? subnet, ReadContext context)
    {
        var address = scalar.Text == "" ? null : context.Address(scalar, key);
        if (address is { } reserved && (reserved.IsUnspecified || reserved.IsMulticast || reserved == Address.Broadcast))
        {
            context.Problems.Error(
                scalar.Place, "wrong-value", $"{reserved} cannot be a host's address.", "Choose another, or remove the key.");
        }
        else if (address is not null && subnet?.Contains(address.Value) == false)
        {
            context.Problems.Error(
                scalar.Place,
                "outside-subnet",
                $"The reserved address {address} is not in {subnet}.",
                "Correct it, or move the reservation to its subnet.");
        }

        return address;
    }

    private void Add(Reservation host)
    {
        var key = host.Kind.Key();
        if (Index.Find(host.SubnetId, host.Kind, host.Identifier.Span) is { } twin)
        {
            context.Problems.Error(
                host.Place,
                "duplicate-host",
                $"{key} {host.Identifier} also has the reservation on {twin.Place.SeenFrom(host.Place)}.",
                "Join the two.");
            return;
        }

        foreach (var address in uniqueAddresses ? host.Reserved : [])
        {
            if (Index.Holding(host.SubnetId, address) is { } holder)
            {
                context.Problems.Error(
                    host.Place,
                    "duplicate-address",
                    $"{address} is also reserved on {holder.Place.SeenFrom(host.Place)}.",
                    "Give one of them another.");
            }
        }

        if (!lookedFor.Contains(host.Kind))
        {
            context.WarnOnce(
                host.Place,
                "unused-identifier",
                $"Reservations by {key} are never looked for.",
                $"Add {key} to host-reservation-identifiers.");
        }

        Index.Add(host);
    }
}
