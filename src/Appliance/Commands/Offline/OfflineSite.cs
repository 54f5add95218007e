using System.CommandLine;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>The settings and the site, read just as the server reads them.</summary>
internal sealed record OfflineSite(Settings Settings, Site Site)
{
    /// <param name="problems">Gets the problems of ztp.yaml. Without it, an error there ends the command.</param>
    public static OfflineSite Load(ParseResult parsed, ProblemList? problems = null)
    {
        var source = new SettingsSource(Locate(parsed));
        var settings = problems is null ? source.LoadOrFail() : source.Read(problems);
        return new(settings, Site.Load(source.Site.Root, settings.SiteOptions()));
    }

    /// <summary>A mistyped path must not pass as a site with no problems.</summary>
    public static SiteFolder Locate(ParseResult parsed)
    {
        var folder = parsed.Site();
        string[] signs = [folder.SettingsFile, folder.Resolve(SiteLayout.Profiles), folder.Resolve(SiteLayout.Images)];
        return signs.Any(Path.Exists)
            ? folder
            : throw new CommandException(
                $"{Printable.Line(folder.Root)} is not a site: it has no profiles/ or ztp.yaml that you may read. "
                + "Name the site with --site, or make one with 'ztp init'.");
    }
}
