using ZtpAppliance.Ztp.Images;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A file on its way to a caller. The sender tells how far it has come and disposes of it at the end.</summary>
public sealed class Download : FileAnswer, IDisposable
{
    private long _sent;

    internal Download(string name, ReadOnlyMemory<byte> content, string sha256) =>
        (Name, Content, Length, Tag, Sha256) = (name, content, content.Length, sha256, sha256);

    internal Download(SiteImage image, OpenImage open) =>
        (Name, Image, Length, Tag, Sha256) = (image.Name, open, open.Length, image.Identity, image.Sha256);

    public string Name { get; }

    public long Length { get; }

    /// <summary>Differs whenever the content does.</summary>
    public string Tag { get; }

    /// <summary>The bytes, unless it is an <see cref="Image"/>.</summary>
    public ReadOnlyMemory<byte> Content { get; }

    public OpenImage? Image { get; }

    /// <summary>The bytes sent so far.</summary>
    public long Sent
    {
        get => Volatile.Read(ref _sent);
        set => Volatile.Write(ref _sent, value);
    }

    /// <summary>The sender sets this once the whole file has gone out.</summary>
    public bool IsDelivered { get; set; }

    internal string? Sha256 { get; }

    internal Action<Download>? Ended { get; set; }

    /// <summary>Fills the buffer with the bytes at an offset.</summary>
    /// <exception cref="IOException">The image was truncated or written to, so these bytes may not fit the earlier ones.</exception>
    public void Read(long offset, Span<byte> buffer)
    {
        if (Image is null)
        {
            Content.Span.Slice((int)offset, buffer.Length).CopyTo(buffer);
            return;
        }

        while (!buffer.IsEmpty && RandomAccess.Read(Image.Handle, buffer, offset) is > 0 and var count)
        {
            buffer = buffer[count..];
            offset += count;
        }

        if (!buffer.IsEmpty || !Image.IsIntact)
        {
            throw new IOException($"The image {Name} changed during the download.");
        }
    }

    public void Dispose()
    {
        Image?.Dispose();
        (var ended, Ended) = (Ended, null);
        ended?.Invoke(this);
    }
}
