using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Simulator.Downloads;

/// <summary>Reads a file as curl does by default: in lock-step, in blocks of 512 bytes, asking for its size.</summary>
internal static class TftpClient
{
    private const int MaxSends = 6;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static async Task GetAsync(Socket socket, IPEndPoint server, string name, Download download, CancellationToken cancellation)
    {
        var buffer = new byte[Packet.HeaderLength + Packet.DefaultBlockSize];
        var ack = new byte[Packet.HeaderLength];
        var next = new RequestPacket(Opcode.Read, name, RequestPacket.Octet, new(Packet.DefaultBlockSize, Size: 0)).Encode();
        IPEndPoint? transfer = null;
        ushort block = 0;
        for (var (sends, last) = (1, false); ; sends++)
        {
            await socket.SendToAsync(next, transfer ?? server, cancellation);
            if (last)
            {
                return;
            }

            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(Patience);
            try
            {
                while (!Take(await socket.ReceiveFromAsync(buffer, server, patience.Token), ref last))
                {
                    // A stranger's packet, or one that has come before.
                }

                Packet.WriteHeader(next = ack, Opcode.Ack, block);
                sends = 0;
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                if (sends == MaxSends)
                {
                    throw new BrokenDownloadException("the TFTP server does not answer");
                }
            }
        }

        bool Take(SocketReceiveFromResult received, ref bool last)
        {
            var from = (IPEndPoint)received.RemoteEndPoint;
            var packet = new Packet(buffer.AsSpan(0, received.ReceivedBytes));
            switch ((transfer?.Equals(from) ?? from.Address.Equals(server.Address)) ? packet.Opcode : Opcode.None)
            {
                case Opcode.Error:
                    throw new StepException($"TFTP error {packet.Number}, {packet.ErrorText}");
                case Opcode.OptionAck when transfer is null:
                    break;
                case Opcode.Data when packet.Number == (ushort)(block + 1):
                    block++;
                    download.Append(packet.Body);
                    last = packet.Body.Length < Packet.DefaultBlockSize;
                    break;
                default:
                    return false;
            }

            transfer = from;
            return true;
        }
    }
}
