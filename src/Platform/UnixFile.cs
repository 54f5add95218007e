using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>File operations for folders that other people change while we read them.</summary>
public static class UnixFile
{
    private const uint KeepOwner = uint.MaxValue;

    /// <summary>The path with every link resolved; null if it leads nowhere.</summary>
    public static unsafe string? RealPath(string path)
    {
        var buffer = stackalloc byte[FileCalls.MaxPath];
        return Marshal.PtrToStringUTF8((nint)FileCalls.RealPath(path, buffer));
    }

    /// <summary>
    /// Opens a file for reading; null if it has gone or changed since it was stamped, or if the path now passes through a link.
    /// Unlike <see cref="File.OpenHandle"/> it takes no lock and cannot hang on a pipe.
    /// </summary>
    /// <exception cref="IOException">The file is there and cannot be opened.</exception>
    public static SafeFileHandle? OpenUnchanged(string realPath, FileStamp stamp)
    {
        var descriptor = FileCalls.Open(realPath, FileCalls.ReadOnlyNonBlocking);
        if (descriptor < 0)
        {
            return Marshal.GetLastPInvokeError() == FileCalls.NoSuchFile
                ? null
                : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }

        var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        if (FileStamp.Of(handle)?.HasContentOf(stamp) == true && new FileInfo($"/proc/self/fd/{descriptor}").LinkTarget == realPath)
        {
            return handle;
        }

        handle.Dispose();
        return null;
    }

    /// <summary>Gives a path the owner and group of another, or only the group, as far as this user may.</summary>
    public static void CopyOwner(string from, string to)
    {
        if (FileCalls.Stat(FileCalls.CurrentFolder, from, 0, FileCalls.BasicStats, out var model) == 0
            && FileCalls.ChangeOwner(to, model.User, model.Group) != 0)
        {
            _ = FileCalls.ChangeOwner(to, KeepOwner, model.Group);
        }
    }
}
