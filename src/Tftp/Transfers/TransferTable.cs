using System.Net;

namespace ZtpAppliance.Tftp.Transfers;

/// <summary>A client that repeats its request sends the same name from the same port.</summary>
internal sealed record TransferKey(IPEndPoint Peer, IPAddress Local, string Name);

/// <summary>One transfer's place in the <see cref="TransferTable"/>.</summary>
internal sealed class Slot(TransferKey key, TimeSpan now) : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private long _lastProgress = now.Ticks;

    public TransferKey Key => key;

    /// <summary>Cancelled when the transfer has lost its place, or the server stops.</summary>
    public CancellationToken Stopping => _stop.Token;

    public TimeSpan LastProgress
    {
        get => new(Volatile.Read(ref _lastProgress));
        set => Volatile.Write(ref _lastProgress, value.Ticks);
    }

    public void Stop() => _stop.Cancel();

    public void Dispose() => _stop.Dispose();
}

internal enum Admission
{
    Admitted,
    Repeated,
    Full,
}

/// <summary>The transfers under way, and who has to go when there are too many.</summary>
internal sealed class TransferTable(int capacity)
{
    public static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private readonly Dictionary<TransferKey, Slot> _slots = [];

    // Those that were told to stop, until their threads have ended.
    private readonly HashSet<Slot> _leaving = [];

    public int Count
    {
        get
        {
            lock (_lock)
            {
                return _slots.Count + _leaving.Count;
            }
        }
    }

    public Admission Admit(Slot slot)
    {
        lock (_lock)
        {
            if (_slots.ContainsKey(slot.Key))
            {
                return Admission.Repeated;
            }

            if (_slots.Count >= capacity)
            {
                if (_leaving.Count >= capacity || (Stuck(slot.LastProgress) ?? Greedy(slot.Key.Peer.Address)) is not { } loser)
                {
                    return Admission.Full;
                }

                Evict(loser);
            }

            _slots.Add(slot.Key, slot);
            return Admission.Admitted;
        }
    }

    public void Remove(Slot slot)
    {
        lock (_lock)
        {
            if (!_leaving.Remove(slot))
            {
                _slots.Remove(slot.Key);
            }
        }
    }

    public void StopAll()
    {
        lock (_lock)
        {
            _slots.Values.ToList().ForEach(Evict);
        }
    }

    private void Evict(Slot slot)
    {
        _slots.Remove(slot.Key);
        _leaving.Add(slot);
        slot.Stop();
    }

    private Slot? Stuck(TimeSpan now) =>
        _slots.Values.MinBy(slot => slot.LastProgress) is { } slowest && now - slowest.LastProgress >= StuckAfter ? slowest : null;

    // A client that answers just often enough is never stuck, so no address may keep more than its share either.
    private Slot? Greedy(IPAddress newcomer)
    {
        var byPeer = _slots.Values.ToLookup(slot => slot.Key.Peer.Address);
        var most = byPeer.MaxBy(slots => slots.Count())!;
        return most.Count() > byPeer[newcomer].Count() + 1 ? most.MinBy(slot => slot.LastProgress) : null;
    }
}
