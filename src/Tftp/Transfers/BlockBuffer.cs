using System.Buffers;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Transfers;

/// <summary>Reads ahead and keeps the blocks as finished DATA packets, end to end, so that sending a window copies nothing.</summary>
internal sealed class BlockBuffer : IDisposable
{
    private const int ReadAhead = 64 * 1024;

    private readonly TftpContent _content;
    private readonly Terms _terms;
    private readonly int _stride;
    private readonly int _capacity;
    private readonly byte[] _bytes;
    private long _first;
    private int _count;
    private int _length;

    public BlockBuffer(TftpContent content, Terms terms)
    {
        (_content, _terms, _stride) = (content, terms, Packet.HeaderLength + terms.BlockSize);
        var windows = Math.Max(1, ReadAhead / (_stride * terms.WindowSize));
        _capacity = (int)Math.Min(windows * terms.WindowSize, terms.Blocks);
        _bytes = ArrayPool<byte>.Shared.Rent(_capacity * _stride);
    }

    public ReadOnlySpan<byte> Packets(long first, int count)
    {
        Prepare(first, count);
        var start = (int)(first - _first) * _stride;
        return _bytes.AsSpan(start, Math.Min(count * _stride, _length - start));
    }

    /// <summary>Has these blocks ready, as far as the file has them.</summary>
    public void Prepare(long first, int count)
    {
        if (first <= _terms.Blocks && (first < _first || Math.Min(first + count - 1, _terms.Blocks) >= _first + _count))
        {
            Fill(first);
        }
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

    private void Fill(long first)
    {
        var size = _terms.BlockSize;
        var offset = (first - 1) * size;
        (_first, _count) = (first, (int)Math.Min(_capacity, _terms.Blocks - first + 1));

        // One read lands behind the room for all headers; each block then moves down to its place.
        var data = _bytes.AsSpan(_count * Packet.HeaderLength, (int)Math.Min(_count * size, _terms.Length - offset));
        _content.ReadExactly(offset, data);
        for (var i = 0; i < _count; i++)
        {
            // Past 65,535 the number wraps to 0. No RFC says so, but curl and atftp expect it.
            Packet.WriteHeader(_bytes.AsSpan(i * _stride), Opcode.Data, (ushort)(first + i));
            data.Slice(i * size, Math.Min(size, data.Length - (i * size))).CopyTo(_bytes.AsSpan((i * _stride) + Packet.HeaderLength));
        }

        _length = (_count * Packet.HeaderLength) + data.Length;
    }
}
