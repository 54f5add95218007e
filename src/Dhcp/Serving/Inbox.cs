using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>
/// The requests that wait to be decided. Under overload the exchanges that have begun go first: an offer whose REQUEST is
/// then lost was wasted work. A full queue drops its oldest, whose sender is the likeliest to have given up.
/// </summary>
internal sealed class Inbox
{
    /// <summary>For each of the two queues.</summary>
    public const int Capacity = 4096;

    /// <summary>New clients get one turn in this many, however many others are waiting.</summary>
    private const int OpeningShare = 4;

    private readonly Queue<ClientRequest> _opening = new();
    private readonly Queue<ClientRequest> _continuing = new();
    private uint _turn;

    public bool IsEmpty => _opening.Count + _continuing.Count == 0;

    /// <returns>The request that had to make room, if one did.</returns>
    public ClientRequest? Add(ClientRequest request)
    {
        var opens = request.Retries == 0 && (request.V4?.Type == MessageType4.Discover || request.V6?.Type == MessageType6.Solicit);
        var queue = opens ? _opening : _continuing;
        var dropped = queue.Count == Capacity ? queue.Dequeue() : null;
        queue.Enqueue(request);
        return dropped;
    }

    /// <summary>The inbox must not be empty.</summary>
    public ClientRequest Take() =>
        (_opening.Count > 0 && (_continuing.Count == 0 || ++_turn % OpeningShare == 0) ? _opening : _continuing).Dequeue();
}
