using System.IO.Pipelines;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.HttpFiles;

/// <summary>
/// Sends a range of a download as a response's body. A switch checks no checksum, does not resume and waits for ever,
/// so the body goes out whole and unchanged, or the connection is aborted.
/// </summary>
internal static class BodySender
{
    /// <summary>A client that takes no byte for this long is dropped.</summary>
    public static readonly TimeSpan StallLimit = TimeSpan.FromMinutes(2);

    /// <summary>Small enough to stay out of the large object heap, even with the headers before it.</summary>
    private const int CopyChunk = 60 * 1024;

    // sendfile queues references to the file's pages, and a later write to the file would change them under us. So the tail
    // is copied, through a queue that is much shorter: by its last chunk, all pages have left, and the image is checked then.
    // The kernel may overfill a queue by one segment of 64 KiB.
    private const int TailQueue = 128 * 1024;
    private const int CopiedTail = TailQueue + (64 * 1024) + CopyChunk;

    /// <returns>Whether all of it was sent.</returns>
    public static async Task<bool> Send(HttpContext http, Download download, long offset, long length)
    {
        var body = http.Response.BodyWriter;
        var direct = download.Image is null ? null : http.Features.Get<DirectSocket>();
        using var stall = new CancellationTokenSource(StallLimit);
        using var abort = stall.Token.Register(http.Abort);
        ShortQueue? shortQueue = null;
        try
        {
            await http.Response.StartAsync();
            if (direct is not null && length > CopiedTail)
            {
                await body.FlushAsync();
                await direct.SendFile(body, download.Image!.Handle, offset, length - CopiedTail, Progress, http.RequestAborted);
                shortQueue = direct.ShortenQueue(TailQueue);
            }

            while (download.Sent < length)
            {
                var count = (int)Math.Min(CopyChunk, length - download.Sent);
                await Copy(body, download, offset + download.Sent, count);
                http.RequestAborted.ThrowIfCancellationRequested();
                Progress(count);
            }

            return true;
        }
        catch (Exception e) when (e is IOException or SocketException or ObjectDisposedException or OperationCanceledException)
        {
            http.Abort();
            return false;
        }
        finally
        {
            shortQueue?.Dispose();
        }

        void Progress(int bytes)
        {
            download.Sent += bytes;
            stall.CancelAfter(StallLimit);
        }
    }

    private static async ValueTask Copy(PipeWriter body, Download download, long offset, int count)
    {
        download.Read(offset, body.GetSpan(count)[..count]);
        body.Advance(count);
        if ((await body.FlushAsync()).IsCompleted)
        {
            throw new IOException("The client has gone.");
        }
    }
}
