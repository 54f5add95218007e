using ZtpAppliance.Platform;
using ZtpAppliance.Tftp;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>Gives the TFTP server the files that HTTP serves.</summary>
internal sealed class TftpFiles(Provisioner provisioner) : ITftpFiles
{
    public async ValueTask<TftpAnswer> OpenAsync(TftpRequest request, CancellationToken cancellation) =>
        await provisioner.Open(new(request.Name, FileProtocol.Tftp, request.Peer.Bare(), request.Local.Bare())) switch
        {
            Download download => new Content(download),
            Refusal { Kind: RefusalKind.Forbidden } refusal => TftpRefusal.Denied(refusal.Text),
            var refusal => TftpRefusal.NotFound(((Refusal)refusal).Text),
        };

    private sealed class Content(Download download) : TftpContent
    {
        public override long Length => download.Length;

        public override int Read(long offset, Span<byte> buffer)
        {
            download.Read(offset, buffer);
            return buffer.Length;
        }

        // Netascii sends more bytes than the file has.
        public override void Progress(long bytes) => download.Sent = Math.Min(bytes, Length);

        public override void End(bool delivered)
        {
            download.IsDelivered = delivered;
            download.Sent = delivered ? Length : download.Sent;
            download.Dispose();
        }
    }
}
