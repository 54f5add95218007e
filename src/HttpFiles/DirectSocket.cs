using System.Buffers;
using System.IO.Pipelines;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.HttpFiles;

/// <summary>
/// The zero-copy path. Kestrel has no sendfile, and hands its output to a pipe that another task
/// drains, so nothing else could write to the socket in order. This takes that pipe's place on plain HTTP connections:
/// a flush writes straight to the socket, so after one the file's bytes can follow. Kestrel must still see a body of the
/// length that it announced, or it would close the connection; <see cref="Skip"/> shows it one and sends nothing.
/// </summary>
internal sealed class DirectSocket(ConnectionContext connection, Socket socket) : PipeWriter, IDuplexPipe
{
    private const int SkipChunk = 1024 * 1024;

    /// <summary>Lent to Kestrel for skipped bytes, and never written, so its pages are never even mapped.</summary>
    private static readonly byte[] Scratch = GC.AllocateUninitializedArray<byte>(SkipChunk, pinned: true);

    private byte[] _buffer = [];
    private int _length;
    private bool _skipping;

    public PipeReader Input { get; } = connection.Transport.Input;

    public PipeWriter Output => this;

    public override bool CanGetUnflushedBytes => true;

    public override long UnflushedBytes => _length;

    /// <summary>Connection middleware. It must come first, and not under TLS.</summary>
    public static ConnectionDelegate Install(ConnectionDelegate next) => async connection =>
    {
        var transport = connection.Transport;
        var direct = new DirectSocket(connection, connection.Features.Get<IConnectionSocketFeature>()!.Socket);
        connection.Transport = direct;
        connection.Features.Set(direct);
        try
        {
            await next(connection);
        }
        finally
        {
            connection.Transport = transport;
        }
    };

    /// <summary>Sends a range of a file through the <see cref="FilePump"/>. All that went before must have been flushed.</summary>
    /// <param name="body">The response's writer, which is told of the bytes.</param>
    public async Task SendFile(PipeWriter body, SafeFileHandle file, long offset, long count, Action<int> progress, CancellationToken stop)
    {
        await FilePump.Send(socket, file, offset, count, progress, stop);
        Skip(body, count);
    }

    /// <summary>Until the result is disposed of, a flush waits while the client has yet to acknowledge this many bytes.</summary>
    public ShortQueue ShortenQueue(int bytes) => new(socket, bytes);

    public override Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (_skipping)
        {
            return Scratch;
        }

        if (_buffer.Length - _length < Math.Max(sizeHint, 1))
        {
            var larger = ArrayPool<byte>.Shared.Rent(_length + Math.Max(sizeHint, 4096));
            _buffer.AsSpan(0, _length).CopyTo(larger);
            Replace(larger);
        }

        return _buffer.AsMemory(_length);
    }

    public override Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public override void Advance(int bytes) => _length += _skipping ? 0 : bytes;

    public override async ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            for (var rest = _buffer.AsMemory(0, _length); !rest.IsEmpty;)
            {
                rest = rest[await socket.SendAsync(rest, cancellationToken)..];
            }

            return default;
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            connection.Abort();
            return new(isCanceled: false, isCompleted: true);
        }
        finally
        {
            _length = 0;
            Replace([]);
        }
    }

    // Kestrel cancels a flush only as it aborts the connection, which closes the socket and so ends the send.
    public override void CancelPendingFlush()
    {
    }

    public override void Complete(Exception? exception = null)
    {
    }

    private void Skip(PipeWriter body, long count)
    {
        _skipping = true;
        try
        {
            for (; count > 0; count -= SkipChunk)
            {
                body.GetMemory(SkipChunk);
                body.Advance((int)Math.Min(count, SkipChunk));
            }
        }
        finally
        {
            _skipping = false;
        }
    }

    private void Replace(byte[] buffer)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = buffer;
    }
}
