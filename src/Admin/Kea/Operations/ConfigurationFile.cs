using System.Text.Json;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>Writes the running configuration as a Kea file inside the site.</summary>
internal static class ConfigurationFile
{
    private const UnixFileMode NewFileMode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;

    /// <summary>Switches can fetch what is in the first two, and the third holds the database and the token.</summary>
    private static readonly string[] ClosedFolders = ["profiles", "images", "state"];

    /// <param name="name">Null is the file that the configuration came from.</param>
    public static (string Path, long Size) Write(DhcpConfiguration configuration, string? name)
    {
        var source = configuration.Source;
        var own = source.Files is [var first, ..] ? first : null;
        var path = Resolve(source.Folder, name ?? own ?? throw ApiException.BadRequest(
            "The configuration is part of ztp.yaml, which is never rewritten. "
            + $"Give a filename such as kea.conf, and then name that file under dhcp{(int)configuration.Family}."), own);
        var draft = Path.Combine(Path.GetDirectoryName(path)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            var mode = File.Exists(path) ? File.GetUnixFileMode(path) : NewFileMode;
            using (var file = new FileStream(
                draft, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = mode }))
            {
                using (var json = new Utf8JsonWriter(file, KeaJson.Style))
                {
                    KeaJson.Document(configuration, masked: false).WriteTo(json);
                }

                file.Write("\n"u8);
                file.Flush(flushToDisk: true);
            }

            if (File.Exists(path))
            {
                UnixFile.CopyOwner(path, draft);
                File.SetUnixFileMode(draft, mode);

                // The old file becomes the copy by a link, so the name never points at nothing.
                File.Replace(draft, path, $"{path}.bak");
            }
            else
            {
                File.Move(draft, path);
            }

            return (path, new FileInfo(path).Length);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw ApiException.Conflict($"{Printable.Quote(path)} cannot be written: {e.Message}");
        }
    }

    private static string Resolve(string site, string name, string? own)
    {
        var path = name.Contains('\0', StringComparison.Ordinal) ? site : Path.GetFullPath(name, site);
        var steps = Path.GetRelativePath(site, path).Split('/');
        var fault = steps[0] is ".." or "." ? $"is not inside the site, {site}"
            : ClosedFolders.Contains(steps[0], StringComparer.OrdinalIgnoreCase) ? $"is in {steps[0]}/"
            : path != own && Path.GetExtension(path) is not (".conf" or ".json") ? "does not end in .conf or .json"
            : steps.Index()
                .Any(step => new FileInfo(Path.Join([site, .. steps[..(step.Index + 1)]])).LinkTarget is not null) ? "leads through a link"
            : null;
        return fault is null
            ? path
            : throw ApiException.BadRequest($"{Printable.Quote(name)} {fault}. Give a filename in the site, such as kea-dhcp4.conf.");
    }
}
