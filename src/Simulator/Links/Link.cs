using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Simulator.Links;

/// <summary>The network that simulated switches are cabled to. They share its DHCP socket.</summary>
public abstract class Link : IAsyncDisposable
{
    private const int ReceiveBufferBytes = 4 * 1024 * 1024;

    private readonly ConcurrentDictionary<uint, Channel<byte[]>> _transactions = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _receiving;
    private uint _lastTransaction = (uint)Random.Shared.Next();

    /// <param name="payload">Finds the DHCP message in what the socket receives.</param>
    private protected Link(Socket socket, Family family, Func<ReadOnlyMemory<byte>, ReadOnlyMemory<byte>> payload)
    {
        (Socket, Family) = (socket, family);
        socket.ReceiveBufferSize = ReceiveBufferBytes;
        _receiving = ReceiveAsync(payload);
    }

    internal Family Family { get; }

    private protected Socket Socket { get; }

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await _closing.CancelAsync();
        await _receiving;
        Socket.Dispose();
        _closing.Dispose();
    }

    /// <summary>Gives a transaction id that no other switch has, and the replies that bear it.</summary>
    internal Transaction Begin()
    {
        // DHCPv6 has only 24 bits for it.
        var id = Interlocked.Increment(ref _lastTransaction) & 0xffffff;
        var replies = _transactions[id] = Channel.CreateBounded<byte[]>(16);
        return new(id, replies.Reader, () => _transactions.TryRemove(id, out _));
    }

    internal abstract Task SendAsync(Message4 message, SwitchPort port, CancellationToken cancellation);

    internal abstract Task SendAsync(Message6 message, SwitchPort port, CancellationToken cancellation);

    /// <summary>Makes a leased address one that this machine can call from.</summary>
    internal virtual Task AdoptAsync(PortLease lease) => Task.CompletedTask;

    /// <summary>A socket that calls from a leased address.</summary>
    internal virtual Socket Open(IPAddress source, ProtocolType protocol)
    {
        var socket = new Socket(source.AddressFamily, protocol == ProtocolType.Tcp ? SocketType.Stream : SocketType.Dgram, protocol);
        try
        {
            socket.Bind(new IPEndPoint(source, 0));
            return socket;
        }
        catch (SocketException e)
        {
            socket.Dispose();
            throw new SimulationException(
                $"A switch cannot call from its leased address {source} ({e.Message}). "
                + "Lease addresses inside 127.0.0.0/8, or simulate on an interface of the switches' network.",
                e);
        }
    }

    private async Task ReceiveAsync(Func<ReadOnlyMemory<byte>, ReadOnlyMemory<byte>> payload)
    {
        var buffer = new byte[4096];
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                var packet = payload(buffer.AsMemory(0, await Socket.ReceiveAsync(buffer, _closing.Token)));
                if (TransactionOf(packet) is { } id && _transactions.TryGetValue(id, out var replies))
                {
                    replies.Writer.TryWrite(packet.ToArray());
                }
            }
            catch (Exception e) when (e is SocketException or OperationCanceledException)
            {
                // A link that is down, or a server that is not there yet: the switches ask again.
            }
        }
    }

    private uint? TransactionOf(ReadOnlyMemory<byte> packet) => Family == Family.V4
        ? packet.Length >= 8 ? BinaryPrimitives.ReadUInt32BigEndian(packet.Span[4..]) : null
        : Codec6.TryParse(packet, out var message, out _) ? message.TransactionId : null;
}
