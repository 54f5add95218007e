using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>Tells whether some process has a file open for writing. Make one for each pass over a set of files.</summary>
public sealed class WriterProbe
{
    private const int UrgentSignal = 23;
    private const long Nfs = 0x6969;
    private const long Cifs = 0xFF534D42;
    private const long Smb2 = 0xFE534D42;

    private readonly Lazy<HashSet<string>> _writtenPaths = new(ListWrittenPaths);

    /// <summary>
    /// The kernel gives a sure answer to the file's owner and to a holder of CAP_LEASE. Anyone else learns only of the
    /// processes that /proc shows them, and nobody learns of a writer on another machine.
    /// </summary>
    /// <param name="file">The file, opened for reading only.</param>
    public bool IsBeingWritten(SafeFileHandle file, string realPath) => AskKernel(file) ?? _writtenPaths.Value.Contains(realPath);

    // A read lease is refused while any writer has the file open (fcntl(2), "Leases").
    private static bool? AskKernel(SafeFileHandle file)
    {
        // A writer that arrives during the lease makes the kernel signal us. The default, SIGIO, would end the process.
        if (FileCalls.Control(file, FileCalls.SetSignal, UrgentSignal) != 0)
        {
            return null;
        }

        if (FileCalls.Control(file, FileCalls.SetLease, FileCalls.ReadLease) == 0)
        {
            _ = FileCalls.Control(file, FileCalls.SetLease, FileCalls.NoLease);
            return false;
        }

        // Network file systems also refuse whenever their server has not delegated the file.
        return Marshal.GetLastPInvokeError() == FileCalls.TryAgain
            && FileCalls.StatFileSystem(file, out var system) == 0 && system.Type is not (Nfs or Cifs or Smb2)
            ? true
            : null;
    }

    private static HashSet<string> ListWrittenPaths()
    {
        HashSet<string> paths = [];
        foreach (var process in Directory.EnumerateDirectories("/proc").Where(path => char.IsAsciiDigit(path[^1])))
        {
            try
            {
                foreach (var descriptor in new DirectoryInfo($"{process}/fd").EnumerateFiles())
                {
                    if (descriptor.LinkTarget is ['/', ..] target && IsForWriting(descriptor.FullName))
                    {
                        paths.Add(target);
                    }
                }
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // The process has ended, or is another user's.
            }
        }

        return paths;
    }

    // The mode of a link under /proc/PID/fd shows how the file was opened (proc(5)).
    private static bool IsForWriting(string link) =>
        FileCalls.Stat(FileCalls.CurrentFolder, link, FileCalls.NoFollow, FileCalls.BasicStats, out var status) == 0
        && ((UnixFileMode)status.Mode).HasFlag(UnixFileMode.UserWrite);
}
