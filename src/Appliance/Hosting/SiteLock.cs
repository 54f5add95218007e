using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Configuration;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>Keeps two servers, or a server and a command that rewrites its database, off one site. The kernel frees it at a kill.</summary>
internal static class SiteLock
{
    private const int WouldBlock = 11;

    /// <summary>Null if another process has it.</summary>
    public static IDisposable? TryTake(SiteFolder site)
    {
        site.CreateFolders();
        try
        {
            // Reading is enough for flock(2), and works on a file that root made.
            return File.Open(Path.Combine(site.State, "ztp.lock"), FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException e) when (e.HResult == WouldBlock)
        {
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw site.CannotWrite(e);
        }
    }

    public static IDisposable Take(SiteFolder site) => TryTake(site)
        ?? throw new CommandException($"Another ztp is already serving {site.Root}; stop it first, or name another site with --site.");
}
