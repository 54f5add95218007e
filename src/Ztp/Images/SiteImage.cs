using Microsoft.Win32.SafeHandles;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Images;

public enum ImageState
{
    /// <summary>A writer has it open, or it has not been quiet for long enough.</summary>
    Copying,
    Verifying,

    /// <summary>It matches the checksum beside it, and is served.</summary>
    Verified,

    /// <summary>It has no checksum beside it, and is served.</summary>
    Unverified,

    /// <summary>It fails its checksum, is empty or cannot be read; <see cref="SiteImage.Problem"/> says which.</summary>
    Broken,
}

/// <summary>A file in images/, as it was when the site was read.</summary>
public sealed record SiteImage(string Name, ImageState State)
{
    /// <summary>The NVOS version in its name, such as <c>25.02.2579</c>.</summary>
    public string? Version { get; } = NvosVersion.In(Name);

    public long Size => Stamp.Size;

    public DateTimeOffset Modified => Stamp.Modified;

    /// <summary>The checksum that lies beside it, in lower-case hex.</summary>
    public string? Sha256 { get; init; }

    public Problem? Problem { get; init; }

    public bool IsReady => State is ImageState.Verified or ImageState.Unverified;

    /// <summary>Stays the same across restarts, and changes when the file is replaced or written to. Fit for an ETag.</summary>
    public string Identity => $"{Stamp.Inode:x}-{Stamp.Size:x}-{Stamp.ModifiedNanoseconds:x}";

    internal string RealPath { get; init; } = "";

    internal FileStamp Stamp { get; init; }

    /// <summary>Opens the image, if it is ready and is still the very file that was published.</summary>
    public OpenImage? Open() => IsReady ? OpenUnchanged() : null;

    internal OpenImage? OpenUnchanged()
    {
        try
        {
            return UnixFile.OpenUnchanged(RealPath, Stamp) is { } handle ? new OpenImage(handle, Stamp) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}

/// <summary>An image being read. Replacing or deleting its name does not disturb it; writing to the file does.</summary>
public sealed class OpenImage(SafeFileHandle handle, FileStamp published) : IDisposable
{
    public SafeFileHandle Handle => handle;

    public long Length => published.Size;

    /// <summary>False once the file was truncated or written to. Ask after a read and before its bytes are sent.</summary>
    public bool IsIntact => FileStamp.Of(handle)?.HasContentOf(published) == true;

    public void Dispose() => handle.Dispose();
}
