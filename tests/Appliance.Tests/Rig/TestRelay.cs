using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Tests.Rig;

/// <summary>A DHCPv4 relay in a namespace, through which a test plays any number of clients with messages of its own.</summary>
internal sealed class TestRelay : IDisposable
{
    private readonly ConcurrentDictionary<uint, TaskCompletionSource<Message4>> _waiting = new();
    private readonly UdpClient _socket;
    private readonly Address _address;
    private uint _transactions;

    private TestRelay(Host host, UdpClient socket, Address address)
    {
        (Host, _socket, _address) = (host, socket, address);
        _ = Receive();
    }

    public Host Host { get; }

    /// <summary>Where requests go. With several, each gets every request and the first answer counts.</summary>
    public IReadOnlyList<string> Servers { get; set; } = ["198.51.100.1"];

    /// <summary>Hears every reply, also one that came too late to be awaited.</summary>
    public Action<Message4>? Heard { get; set; }

    /// <summary>Cables a relay at 198.51.100.2 to the appliance's bridge "lan".</summary>
    public static async Task<TestRelay> Join(TestAppliance appliance)
    {
        var host = await appliance.AddHost();
        await host.Cable("up", appliance.Host, "relay");
        await appliance.Host.Ip("link set dev relay master lan");
        await host.Ip("address add 198.51.100.2/24 dev up");
        return new(host, await host.Inside(() => new UdpClient(Message4.ServerPort)), Address.Parse("198.51.100.2"));
    }

    public static MacAddress Mac(int client) => new(0x0200_0000_0000ul + (uint)client);

    /// <summary>A message from the client with this number, to which a test adds options.</summary>
    public Message4 Message(int client, MessageType4 type, params (int Code, string Text)[] options)
    {
        var message = new Message4
        {
            Type = type,
            TransactionId = Interlocked.Increment(ref _transactions),
            RelayAddress = _address,
            HardwareAddress = Mac(client).ToBytes(),
        };
        Array.ForEach(options, option => message.Options.Add(option.Code, System.Text.Encoding.Latin1.GetBytes(option.Text)));
        return message;
    }

    /// <summary>Sends once, and gives the reply if one ever comes.</summary>
    public Task<Message4> Send(Message4 message)
    {
        var reply = _waiting.GetOrAdd(message.TransactionId, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
        Array.ForEach([.. Servers], server => SendBytes(Codec4.Encode(message), server));
        return reply.Task;
    }

    public void SendBytes(byte[] packet, string server) =>
        _socket.Send(packet, new IPEndPoint(IPAddress.Parse(server), Message4.ServerPort));

    /// <summary>Sends until there is a reply.</summary>
    public async Task<Message4> Ask(Message4 message)
    {
        Message4? reply = null;
        await Eventually.True(
            async () => (reply = await Within(Send(message), TimeSpan.FromSeconds(1))) is not null, () => $"a reply to {message.Type}");
        return reply!;
    }

    /// <summary>The ACK or NAK at the end of a DISCOVER and a REQUEST.</summary>
    public async Task<Message4> Lease(int client, params (int Code, string Text)[] options) =>
        await Ask(RequestFor(await Ask(Message(client, MessageType4.Discover, options)), client, options));

    /// <summary>Sends once; null if there is no reply in time.</summary>
    public Task<Message4?> TryAsk(Message4 message, TimeSpan patience) => Within(Send(message), patience);

    public Task<Message4> Renew(int client, Address address)
    {
        var request = Message(client, MessageType4.Request);
        request.ClientAddress = address;
        return Ask(request);
    }

    public Message4 RequestFor(Message4 offer, int client, params (int Code, string Text)[] options)
    {
        var request = Message(client, MessageType4.Request, options);
        request.Options.Add(Code4.RequestedAddress, offer.YourAddress);
        request.Options.Add(Code4.ServerId, offer.ServerId!.Value);
        return request;
    }

    public void Dispose() => _socket.Dispose();

    private static async Task<Message4?> Within(Task<Message4> reply, TimeSpan patience) =>
        await Task.WhenAny(reply, Task.Delay(patience)) == reply ? await reply : null;

    private async Task Receive()
    {
        while (true)
        {
            try
            {
                if (Codec4.TryParse((await _socket.ReceiveAsync().ConfigureAwait(false)).Buffer, out var reply, out _))
                {
                    Heard?.Invoke(reply);
                    _ = _waiting.TryRemove(reply.TransactionId, out var waiter) && waiter.TrySetResult(reply);
                }
            }
            catch (Exception e) when (e is ObjectDisposedException or SocketException { SocketErrorCode: SocketError.OperationAborted })
            {
                return;
            }
        }
    }
}
