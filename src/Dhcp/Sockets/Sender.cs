using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>
/// Puts replies on the wire: in batches through the link's UDP socket where it can, through a raw socket where it must.
/// </summary>
internal sealed class Sender : IDisposable
{
    private readonly DatagramBatch _batch = new();
    private readonly Reply[] _batched = new Reply[DatagramBatch.Capacity];
    private readonly Action<Reply, string> _failed;
    private readonly Action<int, string> _batchFailed;
    private Socket? _batchSocket;
    private EthernetSocket? _frames;
    private Socket? _routed;

    /// <param name="failed">Hears of each reply that the kernel refused, and why.</param>
    public Sender(Action<Reply, string> failed) => (_failed, _batchFailed) = (failed, (index, why) => failed(_batched[index], why));

    /// <summary>Opens the raw sockets that DHCPv4 needs with these settings, and closes the others.</summary>
    public void Follow(InterfaceSettings? settings)
    {
        if (settings is not { UdpOnly: false })
        {
            _frames?.Dispose();
            _frames = null;
        }
        else
        {
            _frames ??= SocketOpener.Raw(
                "answer clients that have no address yet", () => new EthernetSocket(EtherType.Ipv4, receives: false));
        }

        if (settings is not { UseRouting: true })
        {
            _routed?.Dispose();
            _routed = null;
        }
        else
        {
            // A UDP socket that is bound to an interface cannot send through another.
            _routed ??= SocketOpener.Raw(
                "send replies by the routing table",
                () => new Socket(AddressFamily.InterNetwork, SocketType.Raw, ProtocolType.Raw) { Blocking = false });
        }
    }

    public void Send(Reply reply, LinkSocket link)
    {
        if (reply.Payload.Length > DatagramBatch.MaxPayload)
        {
            _failed(reply, $"it is longer than {DatagramBatch.MaxPayload} bytes");
        }
        else if (reply.Frame is { } mac && _frames is not null && link.Wanted.Mac is not null)
        {
            if (_frames.Send(link.Wanted.Link.Index, mac, Packets.Ipv4(reply, link.Port)) is { } why)
            {
                _failed(reply, why);
            }
        }
        else if (reply is { Frame: null, Destination.Family: Family.V4 } && _routed is not null)
        {
            SendRouted(_routed, reply, link.Port);
        }
        else
        {
            // Where we cannot address a frame ourselves, only a broadcast reaches a client with no address.
            Batch(reply, reply.Frame is null ? reply.Destination : Address.Broadcast, link.Socket);
        }
    }

    /// <summary>Sends what has been batched. Call it before a socket is closed.</summary>
    public void Flush()
    {
        if (_batch.Count > 0)
        {
            _batch.Send(_batchSocket!, _batchFailed);
        }
    }

    public void Dispose() => Follow(null);

    private void SendRouted(Socket socket, Reply reply, int sourcePort)
    {
        try
        {
            socket.SendTo(Packets.Ipv4(reply, sourcePort), new IPEndPoint(reply.Destination.ToIPAddress(), 0));
        }
        catch (SocketException e)
        {
            _failed(reply, e.Message);
        }
    }

    private void Batch(Reply reply, Address destination, Socket socket)
    {
        if (socket != _batchSocket || _batch.Count == DatagramBatch.Capacity)
        {
            Flush();
        }

        Span<byte> from = stackalloc byte[destination.Length];
        Span<byte> to = stackalloc byte[destination.Length];
        reply.Source.CopyTo(from);
        destination.CopyTo(to);
        (_batchSocket, _batched[_batch.Count]) = (socket, reply);
        _batch.Add(reply.Payload, from, to, reply.Port);
    }
}
