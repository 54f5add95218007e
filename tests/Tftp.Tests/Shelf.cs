using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;

namespace ZtpAppliance.Tftp.Tests;

/// <summary>Files in memory that remember how they were used.</summary>
internal sealed class Shelf : ITftpFiles
{
    public ConcurrentDictionary<string, byte[]> Files { get; } = [];

    public ConcurrentQueue<TftpRequest> Requests { get; } = [];

    public ConcurrentQueue<(long Progress, bool Delivered)> Ends { get; } = [];

    /// <summary>Reads at or past this offset throw.</summary>
    public long BrokenFrom { get; set; } = long.MaxValue;

    public byte[] Add(string name, int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return Files[name] = bytes;
    }

    public TftpContent Content(byte[] bytes) => new Book(this, bytes);

    public TftpServer Serve(TftpOptions? options = null, TimeProvider? time = null) =>
        TftpServer.Start(options ?? new() { Port = 0 }, this, NullLogger<TftpServer>.Instance, time ?? TimeProvider.System);

    public async ValueTask<TftpAnswer> OpenAsync(TftpRequest request, CancellationToken cancellation)
    {
        await Task.Yield();
        Requests.Enqueue(request);
        return Files.TryGetValue(request.Name, out var bytes) ? Content(bytes) : TftpRefusal.NotFound($"No {request.Name} here.");
    }

    private sealed class Book(Shelf shelf, byte[] bytes) : TftpContent
    {
        private long _progress;

        public override long Length => bytes.Length;

        public override int Read(long offset, Span<byte> buffer)
        {
            // Short reads are allowed, so the server has to cope with them.
            var count = offset < shelf.BrokenFrom ? Math.Min(buffer.Length, 50_000) : throw new IOException("/secret/path is gone");
            bytes.AsSpan((int)offset, count).CopyTo(buffer);
            return count;
        }

        public override void Progress(long bytes) => _progress = bytes;

        public override void End(bool delivered) => shelf.Ends.Enqueue((_progress, delivered));
    }
}
