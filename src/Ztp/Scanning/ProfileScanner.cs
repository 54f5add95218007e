using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Scanning;

/// <summary>What a pass over the disk is to look at.</summary>
/// <param name="Touched">The parts in which something happened; null for all of them.</param>
/// <param name="Finished">Paths from the site folder that we wrote ourselves, and that need not settle.</param>
internal sealed record ScanRequest(IReadOnlyCollection<string>? Touched, IReadOnlyCollection<string> Finished)
{
    public static ScanRequest Everything { get; } = new(null, []);
}

/// <summary>Keeps the parts of profiles/ up to date. It reads a part only when its listing has changed and then settled.</summary>
internal sealed class ProfileScanner(TimeProvider time)
{
    private readonly Dictionary<string, Watched> _parts = [];
    private readonly HashSet<string> _unsettled = [];
    private readonly HashSet<string> _linked = [];
    private bool _hasScanned;

    public IEnumerable<Part> Parts => _parts.Values.Select(watched => watched.Part).OfType<Part>();

    public bool IsSettling => _unsettled.Count > 0;

    /// <summary>How long each part that has not settled has been quiet.</summary>
    public IEnumerable<TimeSpan> QuietTimes => _unsettled.Select(key => _parts[key].Timer.Quiet);

    /// <summary>Looks again, and says whether <see cref="Parts"/> has changed.</summary>
    public bool Scan(SiteFiles files, ScanRequest request, TimeSpan settle)
    {
        // An event names the file that changed, not the links that lead to it.
        HashSet<string> keys = request.Touched is { } touched
            ? [.. touched, .. _unsettled, .. touched.Count > 0 ? _linked : []]
            : [.. Keys(files), .. _parts.Keys];

        // The inventory is by far the longest job, so it goes first and the other cores take the folders meanwhile.
        var work = keys.Where(SiteLayout.IsInventory).Concat(keys.Where(key => !SiteLayout.IsInventory(key)))
            .Select(key => (Key: key, Watched: _parts.GetValueOrDefault(key) ?? new Watched(new(time))))
            .ToArray();
        var before = Array.ConvertAll(work, item => item.Watched.Part);
        TimeSpan SettleOf(string key) => request.Finished.Contains($"{SiteLayout.Profiles}/{key}") ? TimeSpan.Zero : settle;

        // Only the first pass has much to read. Later ones stay on one core and leave the rest to the switches.
        var cores = new ParallelOptions { MaxDegreeOfParallelism = _hasScanned ? 1 : Environment.ProcessorCount };
        Parallel.For(0, work.Length, cores, i => Update(files, work[i].Key, work[i].Watched, SettleOf(work[i].Key)));
        _hasScanned = true;
        foreach (var (key, watched) in work)
        {
            Index(key, watched);
        }

        return work.Where((item, i) => !ReferenceEquals(item.Watched.Part, before[i])).Any();
    }

    private void Index(string key, Watched watched)
    {
        _unsettled.Remove(key);
        _linked.Remove(key);
        if (watched.Part is null)
        {
            _parts.Remove(key);
            return;
        }

        _parts[key] = watched;
        if (watched.Part.Layer.IsSettling)
        {
            _unsettled.Add(key);
        }

        if (watched.Timer.Listing?.Entries.Any(entry => entry.IsLinked) == true)
        {
            _linked.Add(key);
        }
    }

    private void Update(SiteFiles files, string key, Watched watched, TimeSpan settle)
    {
        var listing = List(files, key, watched.Timer.Listing);
        if (watched.Timer.Observe(listing, atStart: !_hasScanned))
        {
            // At the start there is no earlier state, so even what has not settled is read: DHCP must not give its addresses away.
            watched.Read = _hasScanned ? null : Read(files, key, listing!);

            // A part that has gone settles too: git and rsync remove a folder before they make it again.
            watched.Part = (watched.Part ?? watched.Read ?? Part.Unread(key, listing!.IsFolder)).Settling();
        }

        if (watched.Part is null || watched.Timer.Quiet < settle)
        {
            return;
        }

        // A read can fail for a passing reason, which leaves no trace in the listing.
        if (listing is not null && watched.Read?.Layer.Problems.Any(problem => problem.Rule == SiteFiles.UnreadableRule) != false
            && Read(files, key, listing) is { } part
            && watched.Read?.Layer.Problems.SequenceEqual(part.Layer.Problems) != true)
        {
            watched.Read = part;
        }

        watched.Part = listing is null ? null : watched.Read ?? watched.Part;
    }

    /// <summary>Null while a writer has one of the files open.</summary>
    private static Part? Read(SiteFiles files, string key, Listing listing)
    {
        var problems = new ProblemList();
        return files.Load(listing.Entries, problems) is { } loaded ? Part.Read(key, listing.IsFolder, loaded, problems) : null;
    }

    /// <summary>
    /// The key of every part. profiles/ itself, products/ and groups/ count as parts only when they cannot be listed.
    /// </summary>
    private static IEnumerable<string> Keys(SiteFiles files) => files.Profiles is not { } root ? [] : SiteFiles.Names(root)?
        .SelectMany(name => SiteLayout.IsContainer(name) && files.Child(root, name) is { IsFolder: true } container
            ? SiteFiles.Names(container)?.Select(inner => $"{name}/{inner}") ?? [name]
            : [name]) ?? [""];

    private static Listing? List(SiteFiles files, string key, Listing? last)
    {
        var entry = files.Profiles;
        foreach (var name in key.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            entry = entry is { IsFolder: true } folder && !FileNames.IsIgnored(name) ? files.Child(folder, name) : null;
        }

        var holdsParts = key == "" || SiteLayout.IsContainer(key);
        return entry is not { } found
            || (holdsParts && found.Fault is null && (!found.IsFolder || SiteFiles.Names(found) is not null))
            ? null
            : files.List(found, last);
    }

    private sealed record Watched(QuietTimer Timer)
    {
        /// <summary>What snapshots show.</summary>
        public Part? Part { get; set; }

        /// <summary>The content of the present listing, once it has been read.</summary>
        public Part? Read { get; set; }
    }
}
