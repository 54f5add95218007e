using System.Net;
using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Sites;

/// <summary>The site folder at one moment. It never changes, and only an image's content is left on the disk.</summary>
public sealed class Site
{
    private const int MaxLooks = 20;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    internal Site(string folder, SiteOptions options, ProfileTree tree, ImageShelf shelf) =>
        (Folder, Options, Tree, Shelf) = (folder, options, tree, shelf);

    public string Folder { get; }

    public SiteOptions Options { get; }

    /// <summary>Every known switch.</summary>
    public IReadOnlyList<Profile> Profiles => Tree.Index.All;

    /// <summary>The names of the folders under groups/.</summary>
    public IEnumerable<string> Groups => Tree.Shared.Groups.Keys;

    /// <summary>The names of the folders under products/.</summary>
    public IEnumerable<string> Products => Tree.Shared.Products.Keys;

    public IReadOnlyList<SiteImage> Images => Shelf.Images;

    /// <summary>What reading the folder found. <see cref="Lint.SiteCheck"/> adds what only rendering each switch finds.</summary>
    public IReadOnlyList<Problem> Problems => field ??= [.. Tree.Problems.Concat(Shelf.Problems).Select(Lint.Secrets.Mask)];

    /// <summary>Whether some file or folder is still being copied or verified.</summary>
    public bool IsSettling => Tree.Parts.Any(part => part.Layer.IsSettling)
        || Images.Any(image => image.State is ImageState.Copying or ImageState.Verifying);

    /// <summary>
    /// The same on two machines that have the same profiles and images. An image counts by its name, size and stated checksum.
    /// </summary>
    public string Digest => field ??= ComputeDigest();

    internal ProfileTree Tree { get; }

    internal ImageShelf Shelf { get; }

    /// <summary>
    /// Reads a site once, for a command that runs offline. It verifies images now, and waits for no file to settle, but gives a
    /// writer that has one open a moment to close it.
    /// </summary>
    public static Site Load(string folder, SiteOptions options)
    {
        folder = Path.GetFullPath(folder);
        var profiles = new ProfileScanner(TimeProvider.System);
        var images = new ImageScanner(new ChecksumLedger(folder, TimeProvider.System).Compute, TimeProvider.System);
        for (var look = 1; ; look++)
        {
            var files = new SiteFiles(folder, options.LinkTargets);
            profiles.Scan(files, look == 1 ? ScanRequest.Everything : new([], []), TimeSpan.Zero);
            images.Scan(files, TimeSpan.Zero);
            if (look == MaxLooks || !(profiles.IsSettling || images.IsSettling))
            {
                return new(folder, options, new(profiles.Parts, options.Network), images.Shelf);
            }

            Thread.Sleep(BetweenLooks);
        }
    }

    /// <summary>The profile of a switch: by serial, else by MAC, else by relay port. It allocates nothing.</summary>
    public Profile? Find(string? serial, MacAddress? mac = null, RelayPort port = default) =>
        Tree.Index.ByName(serial) ?? (mac is { } known ? Tree.Index.ByMac(known) : null) ?? Tree.Index.ByPort(port);

    public Profile? Find(SwitchFacts facts) => Tree.Index.ByName(facts.Serial)
        ?? facts.Macs.Select(Tree.Index.ByMac).FirstOrDefault(profile => profile is not null)
        ?? Tree.Index.ByPort(facts.Port);

    /// <summary>A profile that names this address, even one that is in dispute. Nobody else may be given it.</summary>
    public Profile? OwnerOf(IPAddress address) => Tree.Index.ByAddress(address);

    public Profile? FindByHostname(string hostname) => Tree.Index.ByHostname(hostname);

    /// <summary>An image by its file name, without regard to case.</summary>
    public SiteImage? FindImage(string name) => Shelf.Find(name);

    private string ComputeDigest()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in Tree.Parts)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{part.Key}\0{part.Table?.Sha256}\0"));
            foreach (var file in part.Layer.Files)
            {
                hash.AppendData(Encoding.UTF8.GetBytes($"{file.Path}\0{file.Content.Length}\0"));
                hash.AppendData(file.Content);
            }
        }

        foreach (var image in Images)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{image.Name}\0{image.Size}\0{image.Sha256}\0"));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
