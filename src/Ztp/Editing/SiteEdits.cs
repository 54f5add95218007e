using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>The changes that the appliance makes to the site for an operator. Give them a snapshot taken just now.</summary>
public static class SiteEdits
{
    private static readonly Lock OneAtATime = new();
    private static readonly string[] BlockingRules = ["syntax", "duplicate-serial", "no-serial-column", "file-unreadable"];

    /// <summary>
    /// Gives a spare the profile of the switch that it replaces, less its <c>mac</c>. Each step is one rename, and the spare is
    /// held until the last, so after an interruption the same call finishes the job.
    /// </summary>
    /// <param name="oldName">The old switch's serial, or the name of its profile.</param>
    public static EditResult Replace(Site site, string oldName, string newSerial) => Run(() =>
    {
        var serial = SerialOf(newSerial);
        if (oldName.Trim().Is(serial))
        {
            throw new EditRefusedException($"{serial} cannot replace itself. Name the old serial first, then the spare's.");
        }

        var oldKey = SerialNumber.Parse(oldName) ?? oldName;
        var marker = new ReplaceMarker(site, oldKey, serial);
        var old = site.Find(oldKey);
        if (old is null && !marker.Exists)
        {
            throw new EditRefusedException(site.Find(serial) is null
                ? $"There is no profile for {Printable.Quote(oldName)}. Check the serial with ztp status."
                : $"There is no profile for {Printable.Quote(oldName)}, and {serial} has one. It may have been replaced already.");
        }

        return ReplaceSteps(site, old, serial, marker);
    });

    /// <summary>Makes a switch known, by writing a folder with a profile.yaml for it.</summary>
    public static EditResult Adopt(Site site, string serial, string? group, string? hostname, string? address) => Run(() =>
    {
        serial = SerialOf(serial);
        RequireUnknown(site, serial);
        var settings = new[] { ("group", group), ("hostname", hostname), ("address", address) }
            .Where(pair => !string.IsNullOrWhiteSpace(pair.Item2))
            .Select(pair => $"{pair.Item1}: {YamlText(pair.Item2!.Trim())}\n");
        var text = string.Concat(settings.DefaultIfEmpty("# This switch takes everything from the default and product layers.\n"));
        CheckSettings(site, serial, text);

        var path = $"{SiteLayout.Profiles}/{serial}";
        var folder = Path.Combine(site.Folder, path);
        var draft = Directory.CreateDirectory(SiteWrites.DraftBeside(folder)).FullName;
        try
        {
            SiteWrites.Share(draft);
            SiteWrites.WriteDurably(Path.Combine(draft, FileNames.Settings), Encoding.UTF8.GetBytes(text));
            SiteWrites.Share(Path.Combine(draft, FileNames.Settings));
            RemoveEmptyFolder(site, serial);
            Directory.Move(draft, folder);
        }
        catch
        {
            Directory.Delete(draft, recursive: true);
            throw;
        }

        return [path];
    });

    private static List<string> ReplaceSteps(Site site, Profile? old, string serial, ReplaceMarker marker)
    {
        if (!marker.Exists && old!.Serial is not null)
        {
            RequireUnknown(site, serial);
        }

        // Every edit is worked out before the first is written, so that a refusal leaves the site untouched.
        RequireSound(site, old);
        var settings = old?.Folder is { Settings.Mac: { } mac } ? new EditableText(site.Folder, mac.Place.File) : null;
        if (settings is not null)
        {
            MacRemoval.Apply(settings);
        }

        var inventory = old?.Row is { } row ? RowReplacement.Prepare(site.Folder, row, serial) : null;
        var folder = old?.Serial is null ? null : old.Folder?.Place.File;
        var target = $"{SiteLayout.Profiles}/{serial}";
        if (old is { Serial: null, Row: null, Match.IsKnown: false })
        {
            throw new EditRefusedException(
                $"{old.Place} is known only by its mac. Put the spare's there, or rename the folder to {serial}.");
        }

        if (inventory is not null && folder is not null)
        {
            marker.Write();
        }

        settings?.Save();
        inventory?.Save();
        string?[] changed = [inventory?.Path, settings is null ? folder : old!.Place.File];
        if (folder is not null)
        {
            RemoveEmptyFolder(site, serial);
            Directory.Move(Path.Combine(site.Folder, folder), Path.Combine(site.Folder, target));
            changed = [.. changed, target];
        }

        return [.. changed.Append(marker.Remove() ? marker.Path : null).OfType<string>()];
    }

    private static void RequireUnknown(Site site, string serial)
    {
        var folder = site.Tree.PartAt(serial) is { Layer.Files.Count: > 0 } part ? part.Layer : null;
        if ((site.Find(serial)?.Place ?? folder?.Place) is { } place)
        {
            throw new EditRefusedException($"{serial} already has {place}. Edit that, or remove it first.");
        }
    }

    /// <summary>What has not been read properly may hold a row or a mac that the edit would miss.</summary>
    private static void RequireSound(Site site, Profile? profile)
    {
        Layer?[] layers = [profile?.Folder, .. site.Tree.Inventories.Select(part => part.Layer)];
        if (Array.Find(layers, layer => layer is { IsSettling: true }) is { } settling)
        {
            throw new EditRefusedException($"{settling.Place} is being copied or edited. Try again when that is done.");
        }

        var problems = layers.SelectMany(layer => layer?.Problems ?? []).Concat(profile?.Disputes ?? []);
        if (problems.FirstOrDefault(problem => BlockingRules.Contains(problem.Rule)) is { } fault)
        {
            throw new EditRefusedException($"Mend this first: {fault}");
        }
    }

    /// <summary>Applies the rules that would otherwise hold the switch, and with it any whose hostname or address it took.</summary>
    private static void CheckSettings(Site site, string serial, string text)
    {
        var problems = new ProblemList();
        var settings = SettingsReader.Read(YamlReader.Read(text, FileNames.Settings, problems), LayerScope.OneSwitch, problems);
        var profile = new Profile(null, new(serial, default) { Settings = settings }, site.Tree.Shared);
        NameRules.CheckGroup(site.Tree.Shared, settings.Group, problems);
        new AddressRules(site.Options.Network).Check(profile);
        if (problems.Concat(profile.Disputes).FirstOrDefault(problem => problem.Severity == Severity.Error) is { } error)
        {
            throw new EditRefusedException($"{error.Message} {error.Fix}");
        }

        var owner = settings.Hostname is { } hostname ? site.FindByHostname(hostname.Value) : null;
        if ((owner ?? (settings.Addresses?.Value is [var address] ? site.OwnerOf(address) : null)) is { } rival)
        {
            var what = owner is null ? "address" : "hostname";
            throw new EditRefusedException($"That {what} is given to {rival.Name} ({rival.Place}). Choose another.");
        }
    }

    private static void RemoveEmptyFolder(Site site, string serial)
    {
        if (site.Tree.PartAt(serial) is { Layer.Files.Count: 0 } part && Path.Combine(site.Folder, part.Layer.Place.File) is var path
            && FileStamp.Of(path) is { Kind: FileKind.Folder })
        {
            Directory.Delete(path);
        }
    }

    private static string YamlText(string value) =>
        RenderedText.IsInert(value) && !value.Is("null") ? value : $"\"{ValueGuard.JsonEscaped(value)}\"";

    private static string SerialOf(string text) => SerialNumber.Parse(text)
        ?? throw new EditRefusedException($"{Printable.Quote(text)} is not a serial. Write it as on the switch's label.");

    private static EditResult Run(Func<List<string>> edit)
    {
        try
        {
            lock (OneAtATime)
            {
                return new(edit());
            }
        }
        catch (EditRefusedException e)
        {
            return EditResult.Refused(e.Message);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return EditResult.Refused($"The site could not be changed: {e.Message.TrimEnd('.')}. "
                + "Check that the service's group may write in profiles/, and try again.");
        }
    }
}
