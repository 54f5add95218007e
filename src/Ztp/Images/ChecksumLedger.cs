using System.Collections.Concurrent;
using System.Security.Cryptography;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Images;

/// <summary>An image's true checksum, or why it could not be read.</summary>
/// <param name="RetryAt">A read can fail for a passing reason, so a failure is believed only until then.</param>
internal sealed record Checksum(string? Sha256, string? Failure = null, DateTimeOffset? RetryAt = null);

/// <summary>Works out the checksums of images, and remembers them in state/ so that no image is read twice.</summary>
internal sealed class ChecksumLedger
{
    private const string FileName = "image-checksums";
    private const int MaxEntries = 1000;
    private const int BufferBytes = 1024 * 1024;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly ConcurrentDictionary<string, Checksum> _known = [];

    public ChecksumLedger(string siteFolder, TimeProvider time)
    {
        _time = time;
        _path = Path.Combine(siteFolder, SiteLayout.State, FileName);
        foreach (var line in ReadLines())
        {
            if (line.Split(' ') is [var key, { Length: SHA256.HashSizeInBytes * 2 } sha256])
            {
                _known[key] = new(sha256);
            }
        }
    }

    /// <summary>With the change time in it, the key also notices a rewrite that put the old modification time back.</summary>
    public static string KeyOf(SiteImage image) => $"{image.Identity}-{image.Stamp.ChangedNanoseconds:x}";

    public Checksum? Known(SiteImage image) =>
        _known.GetValueOrDefault(KeyOf(image)) is { } known && !(_time.GetUtcNow() >= known.RetryAt) ? known : null;

    public Checksum? Compute(SiteImage image) => Compute(image, CancellationToken.None);

    /// <summary>The checksum; null if the image changed under us.</summary>
    public Checksum? Compute(SiteImage image, CancellationToken stop)
    {
        if (Known(image) is { } known)
        {
            return known;
        }

        try
        {
            return Hash(image, stop) is { } sha256 ? Remember(image, sha256) : null;
        }
        catch (IOException e)
        {
            return _known[KeyOf(image)] = new(null, e.Message, _time.GetUtcNow() + RetryAfter);
        }
    }

    public Checksum Remember(SiteImage image, string sha256)
    {
        try
        {
            var draft = $"{_path}.{Path.GetRandomFileName()}";
            File.WriteAllLines(draft, [.. ReadLines().TakeLast(MaxEntries - 1), $"{KeyOf(image)} {sha256}"]);
            File.Move(draft, _path, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // With no state/ that we may write, the next start reads the image again.
        }

        return _known[KeyOf(image)] = new(sha256);
    }

    private static string? Hash(SiteImage image, CancellationToken stop)
    {
        using var open = image.OpenUnchanged();
        if (open is null)
        {
            return null;
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[BufferBytes];
        for (long offset = 0; RandomAccess.Read(open.Handle, buffer, offset) is > 0 and var count; offset += count)
        {
            stop.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, count);
        }

        return open.IsIntact ? Convert.ToHexStringLower(hash.GetHashAndReset()) : null;
    }

    private string[] ReadLines()
    {
        try
        {
            return File.Exists(_path) ? File.ReadAllLines(_path) : [];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
