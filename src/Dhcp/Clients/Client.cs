using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Expressions;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>A request and what the server has worked out about its sender so far.</summary>
public sealed class Client
{
    private ClassSet? _classes;

    internal Client(ClientRequest request, ClientAdvice advice, ClassSet classes) =>
        (Request, Advice, _classes) = (request, advice, classes);

    public ClientRequest Request { get; }

    public ClientAdvice Advice { get; internal set; }

    public Subnet? Subnet { get; internal set; }

    /// <summary>Null for a client that is not a reserved host.</summary>
    public Reservation? Reservation { get; internal set; }

    /// <summary>
    /// Our address on the side that the request came from. For DHCPv6 it is a global one, or null if that side has none.
    /// </summary>
    public Address? ServerAddress { get; internal set; }

    /// <summary>What the lease is kept under: option 61 or the DUID, unless flex_id replaces it. Empty if there is none.</summary>
    internal ReadOnlyMemory<byte> LeaseId { get; set; }

    internal ReadOnlyMemory<byte> FlexId { get; set; }

    internal ClassSet Classes =>
        _classes ?? throw new InvalidOperationException("A client's classes are known only during the policy's calls.");

    /// <summary>Whether the client is in a class. Only the policy may ask, and only during its calls.</summary>
    public bool IsIn(string className) => Classes.Contains(className) || Advice.Classes.Contains(className);

    /// <summary>Gives up the class set, which the next request reuses.</summary>
    internal void Decided() => _classes = null;
}
