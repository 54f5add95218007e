using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Images;

/// <summary>Keeps the state of each file in images/. An image and its checksum file settle together.</summary>
/// <param name="checksumOf">Gives an image's true checksum, or null while that is being worked out.</param>
internal sealed class ImageScanner(Func<SiteImage, Checksum?> checksumOf, TimeProvider time)
{
    private Dictionary<string, Watched>? _watched;

    /// <summary>The same object for as long as nothing has changed.</summary>
    public ImageShelf Shelf { get; private set; } = new([], []);

    public bool IsSettling => Shelf.Images.Any(image => image.State == ImageState.Copying);

    /// <summary>How long each image that has not settled has been quiet.</summary>
    public IEnumerable<TimeSpan> QuietTimes =>
        _watched?.Values.Where(item => item.Image.State == ImageState.Copying).Select(item => item.Timer.Quiet) ?? [];

    public void Scan(SiteFiles files, TimeSpan settle)
    {
        var strays = new ProblemList();
        var entries = List(files, strays);
        var checksums = entries.FindAll(entry => ChecksumFile.IsOne(entry.Name));
        var unused = checksums.ToHashSet();
        Dictionary<string, Watched> watched = [];
        foreach (var entry in entries.Except(checksums))
        {
            Entry[] beside = [.. checksums.Where(checksum => ChecksumFile.IsFor(checksum.Name, entry.Name))];
            unused.ExceptWith(beside);
            var item = watched[entry.Name] = _watched?.GetValueOrDefault(entry.Name) ?? new(new(time), Unready(entry));
            if (item.Timer.Observe(new(false, [entry, .. beside]), atStart: _watched is null)
                && item.Image.State != ImageState.Copying)
            {
                item.Image = Unready(entry);
            }

            // A read can fail for a passing reason, so one that did is tried again.
            if ((item.Image.State == ImageState.Copying && item.Timer.Quiet >= settle)
                || item.Image.Problem?.Rule == SiteFiles.UnreadableRule)
            {
                item.Image = Publish(files, entry, beside) ?? item.Image;
            }

            if (item.Image.State == ImageState.Verifying && checksumOf(item.Image) is { } checksum)
            {
                item.Image = Judge(item.Image, entry, checksum);
            }
        }

        foreach (var checksum in checksums.Where(unused.Contains))
        {
            strays.Warning(new(checksum.Path), "stray-checksum", "No image goes with this checksum.",
                "Name it as the image, plus .sha256.");
        }

        _watched = watched;
        var shelf = new ImageShelf([.. watched.Values.Select(item => item.Image)], strays);
        Shelf = shelf.Images.SequenceEqual(Shelf.Images) && shelf.Problems.SequenceEqual(Shelf.Problems) ? Shelf : shelf;
    }

    private static List<Entry> List(SiteFiles files, ProblemList strays)
    {
        if (files.Images is not { } root)
        {
            return [];
        }

        var names = SiteFiles.Names(root);
        if (names is null)
        {
            strays.Add(SiteFiles.Unreadable(root.Path, "the folder cannot be listed"));
        }

        List<Entry> entries = [.. (names ?? [])
            .Where(name => !FileNames.IsIgnored(name) && !Path.GetFileNameWithoutExtension(name).Is("README"))
            .Select(name => files.Child(root, name))
            .OfType<Entry>()];
        foreach (var folder in entries.Where(entry => entry.IsFolder))
        {
            strays.Warning(new(folder.Path), "image-folder", "Folders in images/ are not served.",
                "Move the images up into images/.");
        }

        return entries.FindAll(entry => !entry.IsFolder);
    }

    private static SiteImage Unready(Entry entry) =>
        new(entry.Name, ImageState.Copying) { RealPath = entry.RealPath, Stamp = entry.Stamp };

    /// <summary>The image's state once it has settled; null while a writer has it or its checksum open.</summary>
    private static SiteImage? Publish(SiteFiles files, Entry entry, Entry[] beside)
    {
        var problems = new ProblemList();
        if (files.IsBusy(entry, problems) || files.Load(beside, problems) is not { } checksums)
        {
            return null;
        }

        if (entry.Fault is not null)
        {
            problems.Add(entry.Fault);
        }
        else if (entry.Stamp.Size == 0)
        {
            problems.Error(new(entry.Path), "image-empty", "The image is empty.", "Copy it again.");
        }

        var stated = checksums is [var first, ..] ? ChecksumFile.Read(first.Bytes, first.Path, entry.Name, problems) : null;
        return Unready(entry) with
        {
            State = problems.HasErrors ? ImageState.Broken : stated is null ? ImageState.Unverified : ImageState.Verifying,
            Sha256 = stated,
            Problem = problems.HasErrors ? problems[0] : null,
        };
    }

    private static SiteImage Judge(SiteImage image, Entry entry, Checksum checksum) => checksum.Sha256 == image.Sha256
        ? image with { State = ImageState.Verified }
        : image with
        {
            State = ImageState.Broken,
            Problem = checksum.Failure is { } failure
                ? SiteFiles.Unreadable(entry.Path, failure)
                : new(Severity.Error, new(entry.Path), "image-checksum",
                    $"The image's SHA-256 checksum is {checksum.Sha256}, but the file beside it says {image.Sha256}.",
                    "Copy the image again, or correct the .sha256 file."),
        };

    private sealed class Watched(QuietTimer timer, SiteImage image)
    {
        public QuietTimer Timer => timer;

        public SiteImage Image { get; set; } = image;
    }
}
