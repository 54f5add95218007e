using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Transfers;

/// <summary>How one file is sent.</summary>
/// <param name="Agreed">What the OACK holds; with nothing agreed there is no OACK.</param>
internal sealed record Terms(TransferOptions Agreed, long Length)
{
    public const int MinBlockSize = 8;
    public const int MaxBlockSize = 65464;
    public const int MaxTimeout = 255;
    public const int MaxWindowSize = 64;

    /// <summary>A larger burst overflows the receive buffer that Linux gives a client by default.</summary>
    public const int MaxWindowBytes = 96 * 1024;

    public int BlockSize { get; } = (int)(Agreed.BlockSize ?? Packet.DefaultBlockSize);

    public int WindowSize { get; } = (int)(Agreed.WindowSize ?? 1);

    /// <summary>The last block is short, and so empty when the length is a multiple of the block size (RFC 1350 section 6).</summary>
    public long Blocks => (Length / BlockSize) + 1;

    /// <summary>Agrees only to what was asked (RFC 2347), and leaves out an option whose value is outside its range.</summary>
    /// <param name="largestDatagram">The UDP payload that reaches the client unfragmented.</param>
    public static Terms Negotiate(TransferOptions asked, long length, int largestDatagram)
    {
        // Block and window sizes may be lowered (RFC 2348, RFC 7440); a timeout is echoed or left out (RFC 2349).
        var largestBlock = Math.Clamp(largestDatagram - Packet.HeaderLength, MinBlockSize, MaxBlockSize);
        long? blockSize = asked.BlockSize is >= MinBlockSize and { } block ? Math.Min(block, largestBlock) : null;
        var largestWindow = Math.Min(MaxWindowSize, MaxWindowBytes / (blockSize ?? Packet.DefaultBlockSize));
        return new(
            new TransferOptions(
                BlockSize: blockSize,
                Timeout: asked.Timeout is >= 1 and <= MaxTimeout ? asked.Timeout : null,
                // curl gives up on "tsize 0" in an OACK, so an empty file goes without.
                Size: asked.Size is not null && length > 0 ? length : null,
                WindowSize: asked.WindowSize is >= 1 and { } window ? Math.Min(window, largestWindow) : null),
            length);
    }
}
