using System.IO.Enumeration;
using Microsoft.Win32.SafeHandles;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Scanning;

/// <summary>One pass's view of the disk. It follows a link only into profiles/, images/ and the folders that are allowed.</summary>
internal sealed class SiteFiles
{
    /// <summary>Profiles are held in memory. Anything larger belongs in images/.</summary>
    public const int MaxFileBytes = 16 * 1024 * 1024;

    /// <summary>How deep the folders in a layer may go.</summary>
    public const int MaxDepth = 8;

    /// <summary>How many files one layer may hold.</summary>
    public const int MaxFiles = 2000;

    public const string UnreadableRule = "file-unreadable";

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    /// <summary>A folder that changed this recently could change again and keep its stamp.</summary>
    private static readonly TimeSpan CoarsestFileTime = TimeSpan.FromSeconds(2);

    // File times are the system's, whatever clock the rest runs on.
    private readonly DateTimeOffset _started = TimeProvider.System.GetUtcNow();
    private readonly string[] _allowed;
    private readonly WriterProbe _writers = new();

    public SiteFiles(string folder, IEnumerable<string> linkTargets)
    {
        Profiles = Root(folder, SiteLayout.Profiles);
        Images = Root(folder, SiteLayout.Images);
        string?[] allowed = [Profiles?.RealPath, Images?.RealPath,
            .. linkTargets.Select(path => UnixFile.RealPath(Path.Combine(folder, path)))];
        _allowed = [.. allowed.OfType<string>().Select(path => path.TrimEnd('/') + "/")];
    }

    /// <summary>Null if there is no such folder.</summary>
    public Entry? Profiles { get; }

    public Entry? Images { get; }

    /// <summary>The names in a folder that exist for us, and partial copies. Null if it cannot be listed.</summary>
    public static List<string>? Names(Entry folder)
    {
        try
        {
            List<string> names =
                [.. new FileSystemEnumerable<string>(folder.RealPath, (ref entry) => entry.FileName.ToString(), Everything)];
            names.RemoveAll(name => FileNames.IsIgnored(name) && !FileNames.IsPartialCopy(name));
            names.Sort(StringComparer.Ordinal);
            return names;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static Problem Unreadable(string path, string why) => new(
        Severity.Error, new(path), UnreadableRule, $"It cannot be read: {why}.",
        "Let the service's group read it, as with chmod -R g+rX.");

    /// <summary>What a folder holds under a name; null if nothing.</summary>
    public Entry? Child(Entry folder, string name)
    {
        var (path, real) = ($"{folder.Path}/{name}", $"{folder.RealPath}/{name}");
        if (FileStamp.Of(real) is not { } stamp)
        {
            return null;
        }

        if (stamp.Kind != FileKind.Link)
        {
            return Checked(new(path, real, stamp) { IsLinked = folder.IsLinked });
        }

        var link = new Entry(path, real, stamp) { IsLinked = true };
        if (UnixFile.RealPath(real) is not { } target || FileStamp.Of(target) is not { } targetStamp)
        {
            return Faulty(link, "broken-link", "This link leads to nothing that can be read.", "Mend or remove it.");
        }

        return _allowed.Any(allowed => (target + "/").StartsWith(allowed, StringComparison.Ordinal))
            ? Checked(link with { RealPath = target, Stamp = targetStamp })
            : Faulty(link, "link-outside", $"This link leads to {target}, outside profiles/ and images/.",
                "Copy the file here, or list its folder under allow-links-to in ztp.yaml.");
    }

    /// <summary>The file itself, or every file below the folder.</summary>
    /// <param name="last">An earlier listing of it, which is given back if its stamps show that it still holds.</param>
    public Listing List(Entry top, Listing? last)
    {
        if (last is { CanBeConfirmed: true } && last.Folders[0] == top
            && last.Folders.Skip(1).Concat(last.Entries).All(entry => FileStamp.Of(entry.RealPath) == entry.Stamp))
        {
            return last;
        }

        List<Entry> entries = [];
        List<Entry> folders = [];
        Collect(top, 0, entries, folders);

        // What a bad link stands for is unknown. Without an extension it is taken for a folder, so that its switches are held.
        return new(top.IsFolder || (top.Fault is not null && !Path.HasExtension(top.Path)), [.. entries])
        {
            Folders = [.. folders],
            CanBeConfirmed = folders.Count > 0
                && entries.Concat(folders).All(entry => entry is { IsLinked: false, Fault: null })
                && folders.TrueForAll(folder => folder.Stamp.Changed < _started - CoarsestFileTime),
        };
    }

    /// <summary>Reads the files of a listing; null if one has changed since, or if a writer has one open.</summary>
    public List<LoadedFile>? Load(IEnumerable<Entry> entries, ProblemList problems)
    {
        List<LoadedFile> files = [];
        foreach (var entry in entries)
        {
            if (FileNames.IsIgnored(entry.Name))
            {
                if (IsBusy(entry, new()))
                {
                    return null;
                }
            }
            else if (entry.Fault is not null)
            {
                problems.Add(entry.Fault);
            }
            else if (entry.Stamp.Size > MaxFileBytes)
            {
                problems.Error(new(entry.Path), "file-too-large", $"The file is larger than {MaxFileBytes >> 20} MiB.",
                    "Put it in images/, from where it is served as /images/NAME.");
            }
            else if (IsBusy(entry, problems, handle => files.Add(new(entry.Path, ReadAll(handle, entry.Stamp.Size)))))
            {
                return null;
            }
        }

        return files;
    }

    /// <summary>
    /// Whether a file has changed since it was listed, or a writer has it open. One that cannot be read is reported.
    /// </summary>
    public bool IsBusy(Entry entry, ProblemList problems, Action<SafeFileHandle>? read = null)
    {
        if (entry.Stamp.Kind != FileKind.File)
        {
            return false;
        }

        try
        {
            using var handle = UnixFile.OpenUnchanged(entry.RealPath, entry.Stamp);
            if (handle is null || _writers.IsBeingWritten(handle, entry.RealPath))
            {
                return true;
            }

            read?.Invoke(handle);
            return FileStamp.Of(handle)?.HasContentOf(entry.Stamp) != true;
        }
        catch (IOException e)
        {
            problems.Add(Unreadable(entry.Path, e.Message));
            return false;
        }
    }

    private void Collect(Entry entry, int depth, List<Entry> entries, List<Entry> folders)
    {
        if (!entry.IsFolder || entry.Fault is not null)
        {
            entries.Add(entry);
            return;
        }

        folders.Add(entry);
        var names = Names(entry);
        if (names is null || (names.Count > 0 && FileStamp.Of($"{entry.RealPath}/.") is null))
        {
            entries.Add(entry with { Fault = Unreadable(entry.Path, "the folder cannot be listed") });
        }
        else if (depth > MaxDepth || entries.Count + names.Count > MaxFiles)
        {
            entries.Add(Faulty(entry, "folder-too-large", $"A layer may hold {MaxFiles} files, in folders {MaxDepth} deep.",
                "Move the rest away, and check that no link leads in a circle."));
        }
        else
        {
            // One fault of size is enough; going on could take for ever where links lead in circles.
            foreach (var name in names.TakeWhile(_ => entries is not [.., { Fault.Rule: "folder-too-large" }]))
            {
                if (Child(entry, name) is { } child && !(child.IsFolder && FileNames.IsIgnored(name)))
                {
                    Collect(child, depth + 1, entries, folders);
                }
            }
        }
    }

    private static byte[] ReadAll(SafeFileHandle handle, long size)
    {
        var bytes = new byte[size];
        for (var done = 0; done < size && RandomAccess.Read(handle, bytes.AsSpan(done), done) is > 0 and var count;)
        {
            done += count;
        }

        return bytes;
    }

    private static Entry? Root(string folder, string name) =>
        UnixFile.RealPath(Path.Combine(folder, name)) is { } real && FileStamp.Of(real) is { Kind: FileKind.Folder } stamp
            ? new(name, real, stamp)
            : null;

    private static Entry Checked(Entry entry) => entry.Stamp.Kind == FileKind.Other
        ? Faulty(entry, "not-a-file", "This is a pipe, socket or device.", "Remove it.")
        : entry;

    private static Entry Faulty(Entry entry, string rule, string message, string fix) =>
        entry with { Fault = new(Severity.Error, new(entry.Path), rule, message, fix) };
}
