using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Platform;
using ZtpAppliance.Tftp.Transfers;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp;

/// <summary>A read-only TFTP server. One thread takes requests, and each transfer gets a thread and a port of its own.</summary>
public sealed class TftpServer : IAsyncDisposable
{
    private const int StackSize = 512 * 1024;
    private const int RequestQueueBytes = 1024 * 1024;

    private readonly Socket _socket;
    private readonly TransferTable _table;
    private readonly Sender _sender;
    private readonly Func<TimeSpan> _clock;
    private readonly Task _listening;
    private volatile bool _stopping;

    private TftpServer(Socket socket, TftpOptions options, ITftpFiles files, ILogger log, TimeProvider time)
    {
        var started = time.GetTimestamp();
        _clock = () => time.GetElapsedTime(started);
        _socket = socket;
        _table = new TransferTable(options.MaxTransfers);
        Port = ((IPEndPoint)socket.LocalEndPoint!).Port;
        Counters = new TftpCounters(() => _table.Count);
        _sender = new Sender(files, Counters, _clock, log);
        _listening = Task.Factory.StartNew(Listen, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public int Port { get; }

    public TftpCounters Counters { get; }

    /// <exception cref="ListenException">The port cannot be had.</exception>
    public static TftpServer Start(TftpOptions options, ITftpFiles files, ILogger<TftpServer> log, TimeProvider time)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxTransfers);
        var address = options.Address ?? (Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any);
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = RequestQueueBytes };
        try
        {
            if (address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
                socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.PacketInformation, true);
            }

            // Asked for before binding, so that even the first request tells which address it was sent to.
            var level = address.AddressFamily == AddressFamily.InterNetwork ? SocketOptionLevel.IP : SocketOptionLevel.IPv6;
            socket.SetSocketOption(level, SocketOptionName.PacketInformation, true);
            socket.Bind(new IPEndPoint(address, options.Port));
        }
        catch (SocketException e)
        {
            socket.Dispose();
            throw ListenException.ForPort("TFTP", ProtocolType.Udp, options.Port, "tftp.port", e);
        }

        return new TftpServer(socket, options, files, log, time);
    }

    /// <summary>Aborts the transfers under way, and returns when each content has had its <see cref="TftpContent.End"/>.</summary>
    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _socket.Dispose();
        await _listening;
        _table.StopAll();
        while (_table.Count > 0)
        {
            await Task.Delay(5);
        }
    }

    private void Listen()
    {
        var buffer = new byte[RequestPacket.MaxLength + 1];
        var anyone = new IPEndPoint(_socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any, 0);
        while (!_stopping)
        {
            try
            {
                EndPoint from = anyone;
                var flags = SocketFlags.None;
                var length = _socket.ReceiveMessageFrom(buffer, ref flags, ref from, out var to);
                if (!_stopping)
                {
                    Accept(buffer.AsSpan(0, length), (IPEndPoint)from, to);
                }
            }
            catch (Exception e) when (e is SocketException || _stopping)
            {
                // An error on a datagram socket concerns one datagram.
            }
        }
    }

    private void Accept(ReadOnlySpan<byte> datagram, IPEndPoint from, IPPacketInformation to)
    {
        var local = to.Address.IsIPv6LinkLocal ? new IPAddress(to.Address.GetAddressBytes(), to.Interface) : to.Address.Unmapped();

        // A broadcast request is ignored (RFC 1123 4.2.3.5).
        if (RequestPacket.Parse(datagram) is not { } request || local.Equals(IPAddress.Broadcast) || local.IsIPv6Multicast)
        {
            Counters.CountMalformed();
            return;
        }

        var slot = new Slot(new(new IPEndPoint(from.Address.Unmapped(), from.Port), local, request.Name), _clock());
        var admission = _table.Admit(slot);
        if (admission == Admission.Admitted && TryStart(request, slot))
        {
            return;
        }

        slot.Dispose();
        if (admission != Admission.Repeated)
        {
            Counters.CountBusy();
        }
    }

    private bool TryStart(RequestPacket request, Slot slot)
    {
        try
        {
            new Thread(() => Answer(request, slot), StackSize) { IsBackground = true, Name = "TFTP transfer" }.UnsafeStart();
            return true;
        }
        catch (OutOfMemoryException)
        {
            // This is how the runtime reports the system's limit on threads.
            _table.Remove(slot);
            return false;
        }
    }

    private void Answer(RequestPacket request, Slot slot)
    {
        Counters.CountRequest();
        _sender.Answer(request, slot);
        _table.Remove(slot);
        slot.Dispose();
    }
}
