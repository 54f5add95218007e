using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>
/// A file that exists while a replacement that takes two steps, a row and a folder, is under way. Between them each serial
/// has half a profile, so both are held for as long as it is there.
/// </summary>
internal sealed class ReplaceMarker(Site site, string oldSerial, string newSerial)
{
    private const string Suffix = ".replacing";

    /// <summary>From the site folder.</summary>
    public string Path => $"{SiteLayout.Profiles}/{oldSerial}+{newSerial}{Suffix}";

    public bool Exists => Identity.SerialNumber.Parse(oldSerial) is not null && File.Exists(FullPath);

    private string FullPath => System.IO.Path.Combine(site.Folder, Path);

    /// <summary>If a loose file is a marker, the serials that it holds and the error that holds them.</summary>
    public static (string[] Serials, Problem Problem)? Read(Layer file) =>
        file.Name.EndsWith(Suffix, StringComparison.Ordinal) && file.Name[..^Suffix.Length].Split('+') is [var old, var spare]
            ? ([old, spare], new(Severity.Error, file.Place, "unfinished-replace",
                $"The replacement of {old} by {spare} did not finish.", $"Run it again: ztp replace {old} {spare}"))
            : null;

    public void Write()
    {
        if (!Exists)
        {
            SiteWrites.WriteDurably(FullPath, Encoding.UTF8.GetBytes($"To finish, run: ztp replace {oldSerial} {newSerial}\n"));
        }
    }

    /// <summary>Says whether it was there.</summary>
    public bool Remove()
    {
        if (!Exists)
        {
            return false;
        }

        File.Delete(FullPath);
        return true;
    }
}
