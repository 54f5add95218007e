using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>A row as the server last knew it and as it shall be. Null is "no row".</summary>
public readonly record struct LeaseChange(Address Address, Lease? Before, Lease? After);

/// <summary>What the store holds for an address. Null is "no row".</summary>
public readonly record struct LeaseRow(Address Address, Lease? Lease);

/// <summary>Where leases are durable. The server makes one call at a time.</summary>
public interface ILeaseStore
{
    /// <summary>Every lease, in any order. Read once, at the start.</summary>
    IEnumerable<Lease> Load();

    /// <summary>
    /// Makes the changes durable in one transaction; no address occurs twice. A store that other nodes write too must skip
    /// each change whose <see cref="LeaseChange.Before"/> is not what it holds. If this throws, none of the clients is
    /// answered and the changes are undone in memory. The server then commits an empty batch every second, which must throw
    /// for as long as the store cannot be written.
    /// </summary>
    /// <returns>The row that won, for each change that was skipped.</returns>
    IReadOnlyList<LeaseRow> Commit(IReadOnlyList<LeaseChange> changes);

    /// <summary>
    /// The present rows of the addresses that other nodes have changed since the last call, or since <see cref="Load"/>.
    /// Called between commits after the server is asked to refresh, so it cannot race with one.
    /// </summary>
    IReadOnlyList<LeaseRow> ReadChangesByOthers() => [];

    /// <summary>The stored server DUID. A store that has none yet keeps <paramref name="proposed"/> and returns it.</summary>
    Identifier ServerDuid(Identifier proposed);
}
