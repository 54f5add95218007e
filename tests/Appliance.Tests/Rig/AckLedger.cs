using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Tests.Rig;

/// <summary>Every ACK that clients saw, kept by a relay under load, to be held against the appliance afterwards.</summary>
internal sealed class AckLedger : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<(string Address, string Mac, string Server)> _acks = [];
    private readonly ConcurrentDictionary<int, Address> _chosen = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _load;

    /// <param name="nextClient">The number of the next client to ask for a lease. It is called from several tasks.</param>
    public AckLedger(TestRelay relay, Func<int> nextClient, int atOnce = 16)
    {
        relay.Heard = reply =>
        {
            if (reply.Type == MessageType4.Ack)
            {
                _acks.Enqueue(
                    (
                        reply.YourAddress.ToString(),
                        MacAddress.From(reply.HardwareAddress.Span).ToString()!,
                        reply.ServerId.ToString()!));
            }
        };
        _load = Task.WhenAll(Enumerable.Range(0, atOnce).Select(_ => Task.Run(async () =>
        {
            while (!_stop.IsCancellationRequested)
            {
                await TryLease(relay, nextClient());
                await Task.Delay(5);
            }
        })));
    }

    public int Count => _acks.Count;

    public int CountFrom(string server) => _acks.Count(ack => ack.Server == server);

    /// <summary>Waits for this many further ACKs, from one server or from any.</summary>
    public Task More(int acks, string? server = null)
    {
        var goal = Seen() + acks;
        return Eventually.True(() => Seen() >= goal, () => $"{acks} more ACKs from {server ?? "any server"}; there are {Seen()} of {goal}");

        int Seen() => server is null ? Count : CountFrom(server);
    }

    public async Task StopLoad()
    {
        await _stop.CancelAsync();
        await _load;
    }

    /// <summary>No lease runs out or is given up, so an address that was acknowledged to two clients had two holders.</summary>
    public async Task AssertAllKept(TestAppliance appliance)
    {
        var acknowledged = _acks.Select(ack => (ack.Address, ack.Mac)).Distinct().ToList();
        Assert.DoesNotContain(acknowledged.GroupBy(ack => ack.Address), holders => holders.Count() > 1);

        // From the server's own view of the file systems, in which a test may have mounted its state folder.
        var listed = await Child.Run(
            "nsenter",
            "--mount",
            "--target",
            $"{appliance.Server.Id}",
            TestAppliance.Program,
            "leases",
            "--json",
            "--site",
            appliance.Site.Path);
        var stored = JsonNode.Parse(listed.Checked())!.AsArray().Select(lease => ((string)lease!["address"]!, (string)lease["mac"]!));
        Assert.Empty(acknowledged.Except(stored));
    }

    public async ValueTask DisposeAsync()
    {
        await StopLoad();
        _stop.Dispose();
    }

    /// <summary>
    /// A client keeps to one address. If it took a second node's offer of another, it would give up the first, which could then
    /// rightly go to somebody else.
    /// </summary>
    private async Task TryLease(TestRelay relay, int client)
    {
        if (await relay.TryAsk(relay.Message(client, MessageType4.Discover), Patience) is { } offer
            && _chosen.GetOrAdd(client, offer.YourAddress) == offer.YourAddress
            && await relay.TryAsk(relay.RequestFor(offer, client), Patience) is { Type: MessageType4.Nak }
            && !_acks.Any(ack => ack.Mac == TestRelay.Mac(client).ToString()))
        {
            _chosen.TryRemove(new(client, offer.YourAddress));
        }
    }
}
