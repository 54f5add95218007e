using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>
/// What the application knows about clients beyond the DHCP configuration. It is called on the packet path, so it must be
/// quick, and for explanations too, so it must change nothing: <see cref="Events.IDhcpObserver"/> hears what really happened.
/// </summary>
public interface IClientPolicy
{
    /// <summary>Called first, before any class is tested.</summary>
    ClientAdvice Advise(ClientRequest request);

    /// <summary>
    /// Called once classes, subnet and reservation are known. Returns <see cref="Client.Advice"/> or a revision of it, such
    /// as one with a <see cref="ClientAdvice.Refusal"/>. It is too late to add classes.
    /// </summary>
    ClientAdvice Review(Client client);

    /// <summary>Whether an address goes only to a client that has it as its fixed or reserved address.</summary>
    bool IsWithheld(Address address);

    /// <summary>Called for each reply that carries configuration, after the configured options are chosen.</summary>
    void AdjustOptions(Client client, ReplyOptions options);
}

/// <summary>A policy may derive from this to carry its own findings to its later calls and to the observer.</summary>
public record ClientAdvice
{
    public static readonly ClientAdvice None = new();

    /// <summary>Classes that the client joins before any test is run, whether or not the configuration defines them.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>Sets <see cref="Leases.Lease.BelongsToMac"/>.</summary>
    public bool LeaseBelongsToMac { get; init; }

    /// <summary>Sets <see cref="Leases.Lease.Owner"/>.</summary>
    public string? Owner { get; init; }

    /// <summary>
    /// Acts as a reserved address where the client's reservation has none and the address lies on the client's link. While
    /// another client has it, this one gets an address from a pool.
    /// </summary>
    public Address? FixedAddress { get; init; }

    /// <summary>Acts as a reserved host name where the client's reservation has none.</summary>
    public string? Hostname { get; init; }

    /// <summary>Why the client is not to be answered; null to answer it.</summary>
    public string? Refusal { get; init; }
}
