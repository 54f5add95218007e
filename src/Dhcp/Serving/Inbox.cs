using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>
/// The requests that wait to be decided. Under overload the exchanges that have begun go first: an offer whose REQUEST is
/// then lost was wasted work. A full queue drops its oldest, whose sender is the likeliest to have given up.
/// </summary>
/// <param name="reread">Makes a request again from its packet.</param>
internal sealed class Inbox(Func<Arrival, ReadOnlyMemory<byte>, ClientRequest> reread)
{
    /// <summary>For each of the two queues.</summary>
    public const int Capacity = 4096;

    /// <summary>New clients get one turn in this many, however many others are waiting.</summary>
    private const int OpeningShare = 4;

    /// <summary>Behind this many, a new client waits as a bare packet: parsing it again costs less than collecting it would.</summary>
    private const int KeptParsed = 256;

    private readonly Queue<Opening> _opening = new();
    private readonly Queue<ClientRequest> _continuing = new();
    private uint _turn;

    public bool IsEmpty => _opening.Count + _continuing.Count == 0;

    /// <returns>The request that had to make room, if one did.</returns>
    public ClientRequest? Add(ClientRequest request)
    {
        ClientRequest? dropped;
        if (request.Retries == 0 && (request.V4?.Type == MessageType4.Discover || request.V6?.Type == MessageType6.Solicit))
        {
            dropped = _opening.Count == Capacity ? TakeOpening() : null;
            _opening.Enqueue(new(request.Arrival, request.Packet, _opening.Count < KeptParsed ? request : null));
        }
        else
        {
            dropped = _continuing.Count == Capacity ? _continuing.Dequeue() : null;
            _continuing.Enqueue(request);
        }

        return dropped;
    }

    /// <summary>The inbox must not be empty.</summary>
    public ClientRequest Take() =>
        _opening.Count > 0 && (_continuing.Count == 0 || ++_turn % OpeningShare == 0) ? TakeOpening() : _continuing.Dequeue();

    private ClientRequest TakeOpening()
    {
        var (arrival, packet, request) = _opening.Dequeue();
        return request ?? reread(arrival, packet);
    }

    private readonly record struct Opening(Arrival Arrival, ReadOnlyMemory<byte> Packet, ClientRequest? Request);
}
