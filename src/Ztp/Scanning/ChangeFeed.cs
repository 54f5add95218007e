using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Scanning;

/// <summary>
/// Gathers the file system's events into a set of parts to look at. Events only make a change show sooner:
/// everything that they tell, a full scan also finds.
/// </summary>
internal sealed class ChangeFeed : IDisposable
{
    /// <summary>Past this many touched parts, a full scan is as cheap.</summary>
    private const int MaxTouched = 5000;

    private readonly Lock _lock = new();
    private readonly List<FileSystemWatcher> _watchers = [];
    private readonly Action _wake;
    private HashSet<string>? _touched = [];

    public ChangeFeed(SiteFiles files, Action wake)
    {
        (Roots, _wake) = (RootsOf(files), wake);
        Watch(files.Profiles, recursive: true, Touch);
        Watch(files.Images, recursive: false, _ => wake());
    }

    /// <summary>Tells the folders that are watched from others that have taken their place.</summary>
    public string Roots { get; }

    /// <summary>Why events may be missing, as when the kernel's limit on watches is reached.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Events were dropped, so new folders may have gone unwatched.</summary>
    public bool HasOverflowed { get; private set; }

    public static string RootsOf(SiteFiles files) =>
        $"{files.Profiles?.RealPath}\0{files.Profiles?.Stamp.Inode}\0{files.Images?.RealPath}\0{files.Images?.Stamp.Inode}";

    /// <summary>The parts touched since the last call; null if any may have been.</summary>
    public IReadOnlyCollection<string>? Take()
    {
        lock (_lock)
        {
            var touched = _touched;
            _touched = [];
            return touched;
        }
    }

    public void Dispose() => _watchers.ForEach(watcher => watcher.Dispose());

    private void Watch(Entry? folder, bool recursive, Action<string?> touch)
    {
        try
        {
            if (folder is not { RealPath: var path })
            {
                return;
            }

            var watcher = new FileSystemWatcher(path) { IncludeSubdirectories = recursive };
            _watchers.Add(watcher);
            watcher.NotifyFilter |= NotifyFilters.Attributes | NotifyFilters.Size;
            watcher.Created += (_, e) => touch(e.Name);
            watcher.Changed += (_, e) => touch(e.Name);
            watcher.Deleted += (_, e) => touch(e.Name);
            watcher.Renamed += (_, e) =>
            {
                touch(e.OldName);
                touch(e.Name);
            };
            watcher.Error += (_, e) => Fail(e.GetException());
            watcher.EnableRaisingEvents = true;
        }
        catch (Exception e) when (e is IOException or ArgumentException or UnauthorizedAccessException)
        {
            Fail(e);
        }
    }

    private void Fail(Exception cause)
    {
        if (cause is InternalBufferOverflowException)
        {
            HasOverflowed = true;
        }
        else
        {
            Failure = cause;
        }

        Touch(null);
    }

    private void Touch(string? path)
    {
        lock (_lock)
        {
            if (string.IsNullOrEmpty(path) || SiteLayout.IsContainer(path) || _touched?.Count >= MaxTouched)
            {
                _touched = null;
            }
            else
            {
                _touched?.Add(SiteLayout.PartOf(path));
            }
        }

        _wake();
    }
}
