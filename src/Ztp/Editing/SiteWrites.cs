using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>How we add to the site: under a hidden name until it is whole, and writable by the site's group.</summary>
internal static class SiteWrites
{
    private const UnixFileMode Execute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static string DraftBeside(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".ztp-draft-{Guid.NewGuid():N}");

    public static void WriteDurably(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        file.Write(bytes);
        file.Flush(flushToDisk: true);
    }

    /// <summary>Gives a new file or folder the owner, group and mode of the folder that it is in, whatever our umask.</summary>
    public static void Share(string path)
    {
        var parent = Path.GetDirectoryName(path)!;
        var mode = File.GetUnixFileMode(parent) | UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;
        UnixFile.CopyOwner(parent, path);
        if (!Directory.Exists(path))
        {
            File.SetUnixFileMode(path, mode & ~(Execute | UnixFileMode.SetGroup | UnixFileMode.SetUser | UnixFileMode.StickyBit));
            return;
        }

        try
        {
            File.SetUnixFileMode(path, mode);
        }
        catch (UnauthorizedAccessException)
        {
            // systemd's RestrictSUIDSGID forbids naming the set-group-id bit, even to keep it.
            File.SetUnixFileMode(path, mode & ~UnixFileMode.SetGroup);
        }
    }
}
