using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Documents;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Transfers;

/// <summary>Answers one request from start to end on the calling thread: the I/O around <see cref="Transfer"/>.</summary>
internal sealed partial class Sender(ITftpFiles files, TftpCounters counters, Func<TimeSpan> clock, ILogger log)
{
    private const int ProgressInterval = 64 * 1024;

    public void Answer(RequestPacket request, Slot slot)
    {
        // Only the last part of the name is logged, as the application may keep a secret in the folders before it.
        var (peer, name) = (slot.Key.Peer.ToString(), Printable.Line(Path.GetFileName(request.Name)));
        try
        {
            using var socket = new PeerSocket(slot.Key.Local, slot.Key.Peer);
            using var waking = slot.Stopping.Register(socket.Wake);
            try
            {
                if (Serve(request, slot, socket) is { } refusal)
                {
                    counters.CountRefused();
                    var reason = Printable.Line(refusal.Text);
                    LogRefused(name, peer, reason);
                    socket.Send(Packet.Error(refusal.Error, refusal.Text));
                    return;
                }

                counters.CountCompleted();
                LogDelivered(name, peer);
            }
            catch (Exception e) when (e is not (SocketException or ClientGoneException))
            {
                // The cause may name a path, so only the log gets it.
                var (text, reason) = e is OperationCanceledException
                    ? ("The server ended the transfer; try again.", "the server is full or stopping")
                    : ("The file cannot be read.", Printable.Line(e.Message));
                counters.CountFailed();
                LogAborted(name, peer, reason);
                socket.Send(Packet.Error(TftpError.Undefined, text));
            }
        }
        catch (Exception e) when (e is SocketException or ClientGoneException)
        {
            counters.CountFailed();
            LogLost(name, peer, e.Message);
        }
    }

    /// <summary>Delivers the file, or gives the reason for not starting.</summary>
    private TftpRefusal? Serve(RequestPacket request, Slot slot, PeerSocket socket)
    {
        var answer = Open(request, slot);
        if (answer is not TftpContent content)
        {
            return (TftpRefusal)answer;
        }

        var delivered = false;
        try
        {
            var netascii = request.Mode == RequestPacket.Netascii;
            if (netascii && content.Length > NetasciiContent.MaxSourceLength)
            {
                return new(TftpError.IllegalOperation, "The file is too large for netascii; use binary (octet) mode.");
            }

            Deliver(netascii ? new NetasciiContent(content) : content, request.Options, slot, socket);
            delivered = true;
            return null;
        }
        finally
        {
            content.End(delivered);
        }
    }

    private TftpAnswer Open(RequestPacket request, Slot slot) => request switch
    {
        { Opcode: Opcode.Write } => TftpRefusal.Denied("This server is read-only."),
        { Mode: not (RequestPacket.Octet or RequestPacket.Netascii) } =>
            new TftpRefusal(TftpError.IllegalOperation, "The mode must be octet or netascii."),
        _ => files.OpenAsync(new(request.Name, slot.Key.Peer.Address, slot.Key.Local), slot.Stopping).AsTask().GetAwaiter().GetResult(),
    };

    private void Deliver(TftpContent content, TransferOptions asked, Slot slot, PeerSocket socket)
    {
        var terms = Terms.Negotiate(asked, content.Length, socket.LargestDatagram());
        var transfer = new Transfer(terms);
        using var blocks = new BlockBuffer(content, terms);
        Span<byte> buffer = stackalloc byte[Packet.HeaderLength + Packet.DefaultBlockSize];
        var stopping = slot.Stopping;
        long reported = 0;
        var now = clock();
        var step = transfer.Tick(now);
        while (true)
        {
            if (step == Step.SendWindow)
            {
                socket.SendAll(blocks.Packets(transfer.NextBlock, transfer.WindowLength), Packet.HeaderLength + terms.BlockSize);
                blocks.Prepare(transfer.NextBlock + transfer.WindowLength, terms.WindowSize);
            }
            else if (step == Step.SendOptions)
            {
                socket.Send(Packet.OfStrings(Opcode.OptionAck, terms.Agreed.Strings()));
            }

            // The rest is done while the client works on what was just sent.
            if (step is Step.SendWindow or Step.SendOptions)
            {
                if (transfer.IsResending)
                {
                    counters.CountRetransmit();
                }
                else
                {
                    slot.LastProgress = now;
                }
            }

            if (step == Step.Delivered || transfer.BytesAcknowledged - reported >= ProgressInterval)
            {
                counters.CountBytes(transfer.BytesAcknowledged - reported);
                content.Progress(reported = transfer.BytesAcknowledged);
            }

            if (step == Step.Delivered)
            {
                return;
            }

            stopping.ThrowIfCancellationRequested();
            var packet = new Packet(socket.Receive(buffer, transfer.Deadline - now));
            step = transfer.Receive(packet, now = clock()) switch
            {
                Step.ClientGaveUp => throw new ClientGoneException($"the client said {Printable.Quote(packet.ErrorText)}"),
                Step.TimedOut => throw new ClientGoneException("the client does not answer"),
                var next => next,
            };
        }
    }

    [LoggerMessage(LogLevel.Debug, "TFTP delivered {Name} to {Peer}")]
    private partial void LogDelivered(string name, string peer);

    [LoggerMessage(LogLevel.Debug, "TFTP refused {Name} to {Peer}: {Reason}")]
    private partial void LogRefused(string name, string peer, string reason);

    [LoggerMessage(LogLevel.Debug, "TFTP lost {Peer} while sending {Name}: {Reason}")]
    private partial void LogLost(string name, string peer, string reason);

    [LoggerMessage(LogLevel.Information, "TFTP aborted sending {Name} to {Peer}: {Reason}")]
    private partial void LogAborted(string name, string peer, string reason);

    /// <summary>The transfer is over and no ERROR is owed: the client sent one itself, or may never have asked.</summary>
    private sealed class ClientGoneException(string message) : Exception(message);
}
