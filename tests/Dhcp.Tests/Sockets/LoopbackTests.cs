using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Sockets;

public sealed class LoopbackTests : IAsyncLifetime, IDisposable
{
    private const string Subnets = "subnet4: [{subnet: 127.0.0.0/8, pools: [{pool: 127.1.0.0/16}]}]";

    private readonly Running _running = Running.OnLoopback(Subnets);
    private readonly UdpClient _relay = new(new IPEndPoint(IPAddress.Loopback, 0));

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await _running.DisposeAsync();

    public void Dispose() => _relay.Dispose();

    [Fact]
    public async Task No_packet_is_lost_while_the_configuration_is_swapped()
    {
        var configurations = new[] { Rig.Parse(Family.V4, Subnets), Rig.Parse(Family.V4, Subnets) };
        HashSet<Address> acknowledged = [];
        foreach (var burst in Enumerable.Range(0, 500).Chunk(50))
        {
            foreach (var number in burst)
            {
                await Send(Request(number));
                _running.Server.Configure(configurations[number % 2]);
            }

            foreach (var _ in burst)
            {
                acknowledged.Add((await Receive()).YourAddress);
            }
        }

        Assert.Equal(acknowledged.Order(), _running.Store.Load().Select(lease => lease.Address));
        Assert.Equal(500, acknowledged.Count);
    }

    [Fact]
    public async Task Health_tells_of_a_failing_store_and_recovers_with_no_traffic()
    {
        _running.Store.Failure = "disk full";
        await Send(Request(1));
        await _running.Saw(DhcpEventKind.Unanswered);
        Assert.Equal(("disk full", 0), (_running.Server.Health.StoreFailure, _relay.Available));

        _running.Store.Failure = null;

        await _running.Is(health => health.IsHealthy);
    }

    [Fact]
    public async Task Offers_go_on_while_the_store_hangs_and_stopping_sends_the_ACK_that_waited()
    {
        using var hold = new ManualResetEventSlim();
        _running.Store.Committing = hold.Wait;
        await Send(Request(1));
        await Eventually.True(() => _running.Server.Leases.Count == 1, () => "the request");
        await Send(new Client4(2, "127.0.0.1").Discover());
        Assert.Equal(MessageType4.Offer, (await Receive()).Type);

        var stopping = _running.Server.DisposeAsync();
        hold.Set();
        await stopping;

        Assert.Equal(MessageType4.Ack, (await Receive()).Type);
        await Assert.ThrowsAsync<LeaseStoreException>(() => _running.Server.Leases.WipeAsync(Family.V4, null));
    }

    [Fact]
    public async Task Garbage_and_giants_are_counted_and_the_next_client_is_served()
    {
        await Send([]);
        await Send([.. Codec4.Encode(Request(1)), .. new byte[9000]]);
        await Send(Request(2));

        Assert.Equal(MessageType4.Ack, (await Receive()).Type);
        Assert.Equal(2, _running.Server.Statistics.Drops(Family.V4)[DropReason.Malformed]);
    }

    private static Message4 Request(int number) =>
        new Client4(number, "127.0.0.1").Select(Ip("127.1.0.0").Plus((uint)number), Ip("127.0.0.1"));

    private Task<int> Send(Message4 message) => Send(Codec4.Encode(message));

    private Task<int> Send(byte[] packet) =>
        _relay.SendAsync(packet, packet.Length, new(IPAddress.Loopback, _running.Server.Port(Family.V4)!.Value));

    private async Task<Message4> Receive() => V4((await _relay.ReceiveAsync().WaitAsync(Eventually.Limit)).Buffer);
}
