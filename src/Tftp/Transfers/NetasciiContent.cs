namespace ZtpAppliance.Tftp.Transfers;

/// <summary>Other content as netascii: LF becomes CR LF, and CR becomes CR NUL (RFC 764).</summary>
internal sealed class NetasciiContent : TftpContent
{
    /// <summary>The translated length takes a pass over the whole file, which a stranger must not be able to ask of an image.</summary>
    public const long MaxSourceLength = 64 * 1024 * 1024;

    private const int ChunkLength = 8 * 1024;

    private readonly TftpContent _source;

    // Where each chunk of the source starts once translated, and then the total.
    private readonly List<long> _starts = [0];

    public NetasciiContent(TftpContent source)
    {
        _source = source;
        Span<byte> translated = stackalloc byte[2 * ChunkLength];
        for (var chunk = 0; (long)chunk * ChunkLength < source.Length; chunk++)
        {
            _starts.Add(_starts[^1] + Translate(chunk, translated));
        }
    }

    public override long Length => _starts[^1];

    public override int Read(long offset, Span<byte> buffer)
    {
        var chunk = ChunkAt(offset);
        Span<byte> translated = stackalloc byte[2 * ChunkLength];
        if (Translate(chunk, translated) != _starts[chunk + 1] - _starts[chunk])
        {
            throw new IOException("The file changed during the transfer.");
        }

        var count = (int)Math.Min(buffer.Length, _starts[chunk + 1] - offset);
        translated.Slice((int)(offset - _starts[chunk]), count).CopyTo(buffer);
        return count;
    }

    public override void Progress(long bytes) => _source.Progress(Math.Min((long)ChunkAt(bytes) * ChunkLength, _source.Length));

    private int ChunkAt(long offset)
    {
        var index = _starts.BinarySearch(offset);
        return index >= 0 ? index : ~index - 1;
    }

    private int Translate(int chunk, Span<byte> translated)
    {
        var offset = (long)chunk * ChunkLength;
        Span<byte> source = stackalloc byte[(int)Math.Min(ChunkLength, _source.Length - offset)];
        _source.ReadExactly(offset, source);
        var length = 0;
        foreach (var b in source)
        {
            if (b is (byte)'\n' or (byte)'\r')
            {
                translated[length++] = (byte)'\r';
            }

            translated[length++] = b == '\r' ? (byte)0 : b;
        }

        return length;
    }
}
