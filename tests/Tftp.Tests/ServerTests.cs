using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Lab;
using ZtpAppliance.Platform;
using ZtpAppliance.Tftp.Transfers;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Tests;

/// <summary>Single datagrams against a server whose clock stands still, so that nothing is ever sent twice by chance.</summary>
public sealed class ServerTests : IAsyncLifetime
{
    private readonly Shelf _shelf = new();
    private readonly FakeTimeProvider _time = new();
    private readonly List<UdpClient> _clients = [];
    private readonly TftpServer _server;

    public ServerTests()
    {
        _shelf.Add("file", 200_000);
        _server = _shelf.Serve(new() { Port = 0, MaxTransfers = 2 }, _time);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _server.DisposeAsync();
        _clients.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task The_reply_comes_from_the_address_that_was_asked()
    {
        var asked = IPAddress.Parse("127.0.0.77");
        var client = Client("127.0.0.5");
        await client.SendAsync(Read("file"), new IPEndPoint(asked, _server.Port));
        Assert.Equal(asked, (await Receive(client)).RemoteEndPoint.Address);
        Assert.Equal(new TftpRequest("file", IPAddress.Parse("127.0.0.5"), asked), Assert.Single(_shelf.Requests));
    }

    [Fact]
    public async Task A_repeated_request_makes_no_second_transfer_and_garbage_is_counted()
    {
        var client = Client();
        foreach (var datagram in new[] { Read("file"), Read("file"), [], [0, 4, 0, 1] })
        {
            await Send(client, datagram);
        }

        await Receive(client);
        await Eventually.True(() => _server.Counters.Malformed == 2, () => "two malformed datagrams");
        Assert.Equal((1, 1), (_server.Counters.Active, _shelf.Requests.Count));
    }

    [Theory]
    [InlineData("\0\u0001nothing\0octet\0", 1, "No nothing here.")]
    [InlineData("\0\u0002file\0octet\0", 2, "This server is read-only.")]
    [InlineData("\0\u0001file\0mail\0", 4, "The mode must be octet or netascii.")]
    public async Task A_refusal_says_why(string request, ushort code, string text)
    {
        var client = Client();
        await Send(client, System.Text.Encoding.ASCII.GetBytes(request));
        Assert.Equal((code, text), Error(await Receive(client)));
        Assert.Equal(1, _server.Counters.Refused);
    }

    [Fact]
    public async Task A_read_that_fails_aborts_without_telling_the_cause()
    {
        _shelf.BrokenFrom = 0;
        var client = Client();
        await Send(client, Read("file"));
        Assert.Equal((0, "The file cannot be read."), Error(await Receive(client)));
        Assert.False(Assert.Single(_shelf.Ends).Delivered);
    }

    [Fact]
    public async Task A_peer_that_never_answers_gets_three_packets()
    {
        var client = await Begin("127.0.0.1");
        foreach (var seconds in new[] { 1, 2 })
        {
            _time.Advance(TimeSpan.FromSeconds(seconds));
            Assert.Equal([0, 3, 0, 1], (await Receive(client)).Buffer[..4]);
        }

        _time.Advance(TimeSpan.FromSeconds(4));
        await Eventually.True(() => _server.Counters.Active == 0, () => "the transfer to end");
        Assert.Equal((0, 2, 1), (client.Available, _server.Counters.Retransmits, _server.Counters.Failed));
    }

    [Fact]
    public async Task At_the_cap_a_newcomer_waits_until_another_client_is_stuck()
    {
        await Begin("127.0.0.2");
        await Begin("127.0.0.3");
        await Send(Client("127.0.0.4"), Read("file"));
        await Eventually.True(() => _server.Counters.Busy == 1, () => "a request to be turned away");
        _time.Advance(TransferTable.StuckAfter);
        await Begin("127.0.0.4");
        await Eventually.True(() => _shelf.Ends.Count == 1, () => "one transfer to be ended");
    }

    [Fact]
    public async Task One_address_cannot_keep_every_transfer()
    {
        await Begin("127.0.0.2");
        await Begin("127.0.0.2");
        await Begin("127.0.0.3");
        await Eventually.True(() => _shelf.Ends.Count == 1, () => "one transfer to be ended");
        Assert.Equal(0, _server.Counters.Busy);
    }

    [Fact]
    public async Task Stopping_tells_the_client_and_the_content()
    {
        var client = await Begin("127.0.0.1");
        await _server.DisposeAsync();
        Assert.False(Assert.Single(_shelf.Ends).Delivered);
        Assert.Equal((0, "The server ended the transfer; try again."), Error(await Receive(client)));
    }

    [Fact]
    public void A_port_in_use_is_explained() => Assert.Contains(
        "another program has it", Assert.Throws<ListenException>(() => _shelf.Serve(new() { Port = _server.Port })).Message);

    private static byte[] Read(string name) => new RequestPacket(Opcode.Read, name, RequestPacket.Octet, TransferOptions.None).Encode();

    private static Task<UdpReceiveResult> Receive(UdpClient client) => client.ReceiveAsync().WaitAsync(Eventually.Limit);

    private static (int Code, string Text) Error(UdpReceiveResult reply)
    {
        var packet = new Packet(reply.Buffer);
        Assert.Equal(Opcode.Error, packet.Opcode);
        return (packet.Number, packet.ErrorText);
    }

    private UdpClient Client(string address = "127.0.0.1")
    {
        _clients.Add(new UdpClient(new IPEndPoint(IPAddress.Parse(address), 0)));
        return _clients[^1];
    }

    private async Task Send(UdpClient client, byte[] datagram) =>
        await client.SendAsync(datagram, new IPEndPoint(IPAddress.Loopback, _server.Port));

    private async Task<UdpClient> Begin(string address)
    {
        var client = Client(address);
        await Send(client, Read("file"));
        Assert.Equal([0, 3, 0, 1], (await Receive(client)).Buffer[..4]);
        return client;
    }
}
