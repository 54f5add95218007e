using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>
/// Every reservation of one family, found in constant time. Those of the file and those added by command are indexed
/// apart, so that a command does not index the file again.
/// </summary>
public sealed class ReservationTable
{
    private readonly ReservationIndex _configured;
    private readonly ReservationIndex _added;

    internal ReservationTable(ReservationIndex configured, ReservationIndex added) => (_configured, _added) = (configured, added);

    public int Count => _configured.All.Count + _added.All.Count;

    /// <summary>Those written in the configuration.</summary>
    public IReadOnlyCollection<Reservation> Configured => _configured.All;

    /// <summary>Those added by command.</summary>
    public IReadOnlyCollection<Reservation> Added => _added.All;

    /// <param name="subnetId">A subnet's id, or <see cref="Reservation.Global"/>.</param>
    public Reservation? Find(uint subnetId, HostIdentifierKind kind, ReadOnlySpan<byte> identifier) =>
        _configured.Find(subnetId, kind, identifier) ?? _added.Find(subnetId, kind, identifier);

    /// <summary>
    /// Who has this address, or the prefix that starts at it. With <c>ip-reservations-unique: false</c> it is the first of
    /// several, so ask the client's own reservation before this.
    /// </summary>
    public Reservation? Holding(uint subnetId, Address address) =>
        _configured.Holding(subnetId, address) ?? _added.Holding(subnetId, address);

    public bool IsAdded(Reservation host) => _added.Find(host.SubnetId, host.Kind, host.Identifier.Span) == host;

    /// <summary>A table in which these, and no others, are the ones added by command.</summary>
    public ReservationTable WithAdded(IEnumerable<Reservation> added) => new(_configured, new(added));
}

/// <summary>Reservations by identifier and by address. It is filled while a configuration is read and never changed after.</summary>
internal sealed class ReservationIndex
{
    private readonly HashSet<Reservation> _hosts = new(new HostComparer());
    private readonly HashSet<Reservation>.AlternateLookup<HostKey> _byIdentifier;
    private readonly Dictionary<(uint SubnetId, Address Address), Reservation> _byAddress = [];

    public ReservationIndex(IEnumerable<Reservation> reservations)
    {
        _byIdentifier = _hosts.GetAlternateLookup<HostKey>();
        foreach (var reservation in reservations)
        {
            Add(reservation);
        }
    }

    public IReadOnlyCollection<Reservation> All => _hosts;

    public void Add(Reservation reservation)
    {
        _hosts.Add(reservation);
        foreach (var address in reservation.Reserved)
        {
            _byAddress.TryAdd((reservation.SubnetId, address), reservation);
        }
    }

    public Reservation? Find(uint subnetId, HostIdentifierKind kind, ReadOnlySpan<byte> identifier) =>
        _hosts.Count > 0 && _byIdentifier.TryGetValue(new(subnetId, kind, identifier), out var found) ? found : null;

    public Reservation? Holding(uint subnetId, Address address) => _byAddress.GetValueOrDefault((subnetId, address));

    private readonly ref struct HostKey(uint subnetId, HostIdentifierKind kind, ReadOnlySpan<byte> identifier)
    {
        private readonly ReadOnlySpan<byte> _identifier = identifier;

        public int Hash => HashCode.Combine(subnetId, kind, Identifier.Hash(_identifier));

        public static HostKey Of(Reservation host) => new(host.SubnetId, host.Kind, host.Identifier.Span);

        public bool Names(Reservation host) =>
            host.SubnetId == subnetId && host.Kind == kind && host.Identifier.Span.SequenceEqual(_identifier);
    }

    private sealed class HostComparer : IEqualityComparer<Reservation>, IAlternateEqualityComparer<HostKey, Reservation>
    {
        public bool Equals(Reservation? x, Reservation? y) => x is not null && y is not null && HostKey.Of(x).Names(y);

        public int GetHashCode(Reservation obj) => HostKey.Of(obj).Hash;

        public bool Equals(HostKey alternate, Reservation other) => alternate.Names(other);

        public int GetHashCode(HostKey alternate) => alternate.Hash;

        public Reservation Create(HostKey alternate) => throw new NotSupportedException("A key is only for looking up.");
    }
}
