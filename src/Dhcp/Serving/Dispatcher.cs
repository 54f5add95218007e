using System.Collections.Concurrent;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Statistics;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>What the dispatcher needs of the network.</summary>
internal interface IWire
{
    void Send(Reply reply);

    /// <summary>
    /// Must lead to one call of <see cref="Dispatcher.Probed"/>, unless a later probe of the same address replaces it.
    /// </summary>
    void Probe(Probe probe);
}

/// <summary>
/// Takes each packet from arrival to its reply: reads it, queues it, has it decided, and holds the reply back until its
/// leases are durable. It never waits, and belongs to one thread.
/// </summary>
internal sealed class Dispatcher(
    LeaseTable table, CommitQueue commits, Responder responder, ServiceState state, DhcpStatistics statistics, Reporter reporter,
    TimeProvider time)
{
    /// <summary>How many requests are decided before the sockets get their turn again.</summary>
    private const int Stint = 64;

    /// <summary>How many addresses found in use, or lost to other nodes, one request may go through.</summary>
    private const int MaxRetries = 64;

    private static readonly Silence Overloaded = new(DropReason.Overload, "more requests were waiting than the queue holds");
    private static readonly Silence Disabled = new(DropReason.Disabled, "the service is switched off");

    private readonly Inbox _inbox = new((arrival, packet) => Read(state, arrival, packet, out _)!);

    /// <summary>Filled by the writer's thread.</summary>
    public ConcurrentQueue<Pending> Settled { get; } = new();

    public bool HasWork => !_inbox.IsEmpty || !Settled.IsEmpty;

    /// <summary>Every request that was read has been decided.</summary>
    public bool IsCaughtUp => _inbox.IsEmpty;

    public void Receive(Arrival arrival, ReadOnlySpan<byte> payload)
    {
        if (Read(state, arrival, payload.ToArray(), out var fault) is { } request)
        {
            statistics.Packets(request.Family).Received[request.V4 is { } v4 ? (int)v4.Type : (int)request.V6!.Type]++;
            Queue(request);
        }
        else
        {
            reporter.DropMalformed(arrival, fault!);
        }
    }

    /// <summary>Sends the replies whose leases have become durable, and decides some of the waiting requests.</summary>
    public void Work(IWire wire)
    {
        while (Settled.TryDequeue(out var pending))
        {
            Conclude(pending, wire);
        }

        for (var i = 0; i < Stint && !_inbox.IsEmpty; i++)
        {
            var request = _inbox.Take();
            switch (Decide(request))
            {
                case Silence silence:
                    reporter.Drop(request, silence);
                    break;
                case Probe probe:
                    wire.Probe(probe);
                    break;
                case Answer { Changes.Count: 0 } answer:
                    Deliver(answer.Events, answer.Reply, wire);
                    break;
            }
        }
    }

    /// <param name="finding">Who answered at the address, as a phrase; null if nobody did.</param>
    public void Probed(Probe probe, string? finding)
    {
        var (address, now) = (probe.Offer.Address, time.GetUtcNow());
        lock (table.Gate)
        {
            var before = table.Find(address);
            if (finding is null)
            {
                responder.Offers.MarkProbed(address);
            }
            else if (!state.IsClosed && before?.HasLapsed(now.ToUnixTimeSeconds()) != false
                && state.Configuration(address.Family) is { } configuration)
            {
                responder.Offers.Withdraw(address);
                var declined = LeaseClerk.Probation(probe.Offer, now.ToUnixTimeSeconds(), configuration.Expiry.DeclineProbation);
                var happened = new DhcpEvent(DhcpEventKind.Declined, address.Family, now)
                {
                    Client = probe.Client,
                    Lease = declined,
                    Detail = finding,
                };
                commits.Enqueue(new Pending([new(address, before, declined)], [happened], Settled));
            }
        }

        Retry(probe.Client, "the addresses that were tried for it are all in use");
    }

    private static ClientRequest? Read(ServiceState state, Arrival arrival, ReadOnlyMemory<byte> packet, out string? fault) =>
        ClientRequest.TryRead(packet, arrival, state.Configuration(Family.V6)?.MacSources ?? [], out fault);

    private void Queue(ClientRequest request)
    {
        if (_inbox.Add(request) is { } dropped)
        {
            reporter.Drop(dropped, Overloaded);
        }
    }

    private void Retry(Client client, string whyNot)
    {
        if (++client.Request.Retries <= MaxRetries)
        {
            Queue(client.Request);
        }
        else
        {
            reporter.Drop(client.Request, new(DropReason.NoFreeAddress, whyNot, client));
        }
    }

    /// <summary>An answer that changes leases has been queued for the store when this returns.</summary>
    private Decision Decide(ClientRequest request)
    {
        try
        {
            lock (table.Gate)
            {
                if (state.IsClosed || !state.IsEnabled(request.Family)
                    || state.Configuration(request.Family) is not { } configuration)
                {
                    return Disabled;
                }

                var decision = responder.Decide(request, configuration, time.GetUtcNow());
                if (decision is Answer { Changes.Count: > 0 } answer)
                {
                    if (commits.IsFull)
                    {
                        return new Silence(DropReason.Overload, "too many leases are waiting to be stored", answer.Client);
                    }

                    // The store's thread may take refused changes out of the transaction's list at any time.
                    commits.Enqueue(new Pending([.. answer.Changes], answer.Events, Settled) { Answer = answer });
                }

                return decision;
            }
        }
        catch (Exception e)
        {
            reporter.Fault(e);
            return new Silence(DropReason.InternalError, "deciding it failed; the log has the details");
        }
    }

    private void Conclude(Pending pending, IWire wire)
    {
        if (pending.Outcome == CommitOutcome.Durable)
        {
            Deliver(pending.Events, pending.Answer?.Reply, wire);
        }
        else if (pending is { Outcome: CommitOutcome.Failed, Answer.Client: var failed })
        {
            reporter.Drop(failed.Request, new(DropReason.StoreFailed, "its lease could not be stored", failed));
        }
        else if (pending.Answer is { Client: var outrun })
        {
            if (pending.Contested is { } address)
            {
                lock (table.Gate)
                {
                    responder.Offers.Block(address, time.GetUtcNow().ToUnixTimeSeconds());
                }
            }

            Retry(outrun, "other nodes took each address that was tried for it");
        }

        pending.Completion?.SetResult();
    }

    private void Deliver(List<DhcpEvent> events, Reply? reply, IWire wire)
    {
        foreach (var happened in events)
        {
            reporter.Tell(happened);
        }

        if (reply is not null)
        {
            reporter.Sent(reply);
            wire.Send(reply);
        }
    }
}
