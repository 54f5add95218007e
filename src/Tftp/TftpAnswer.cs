namespace ZtpAppliance.Tftp;

/// <summary>Either a <see cref="TftpRefusal"/> or a <see cref="TftpContent"/>.</summary>
public abstract class TftpAnswer
{
    private protected TftpAnswer()
    {
    }
}

/// <summary>No transfer: the client gets an ERROR with this text.</summary>
public sealed class TftpRefusal : TftpAnswer
{
    internal TftpRefusal(TftpError error, string text) => (Error, Text) = (error, text);

    public TftpError Error { get; }

    public string Text { get; }

    public static TftpRefusal NotFound(string text) => new(TftpError.FileNotFound, text);

    public static TftpRefusal Denied(string text) => new(TftpError.AccessViolation, text);
}

/// <summary>The bytes of one transfer. The server calls its members from one thread at a time, and they may block.</summary>
public abstract class TftpContent : TftpAnswer
{
    public abstract long Length { get; }

    /// <summary>
    /// Reads at least one byte at <paramref name="offset"/>, like <see cref="RandomAccess"/>; the range asked for lies within
    /// <see cref="Length"/>. Throwing, or returning 0, aborts the transfer with an ERROR.
    /// </summary>
    public abstract int Read(long offset, Span<byte> buffer);

    /// <summary>The client has acknowledged this many bytes in all. Called about every 64 KiB.</summary>
    public virtual void Progress(long bytes)
    {
    }

    /// <summary>Called exactly once, last. Release files here.</summary>
    /// <param name="delivered">Whether the client acknowledged the final block.</param>
    public virtual void End(bool delivered)
    {
    }

    internal void ReadExactly(long offset, Span<byte> buffer)
    {
        for (var done = 0; done < buffer.Length;)
        {
            var count = Read(offset + done, buffer[done..]);
            done += count > 0 ? count : throw new EndOfStreamException("The file became shorter during the transfer.");
        }
    }
}
