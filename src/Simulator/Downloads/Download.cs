using System.Security.Cryptography;

namespace ZtpAppliance.Simulator.Downloads;

/// <summary>A failure after which trying again at once may help, unlike a refusal.</summary>
internal sealed class BrokenDownloadException(string message) : StepException(message);

/// <summary>Takes the bytes of one download as they arrive.</summary>
/// <param name="keep">Whether to hold the bytes as well as their hash.</param>
/// <param name="breaks">Whether to give up at the first bytes, as an injected fault.</param>
internal sealed class Download(bool keep, bool breaks) : IDisposable
{
    /// <summary>The most that is held of anything but an image.</summary>
    public const int MaxKeptLength = 32 * 1024 * 1024;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly MemoryStream _kept = new();
    private long _length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (breaks)
        {
            throw new BrokenDownloadException("the download was broken off on purpose");
        }

        _length += bytes.Length;
        _hash.AppendData(bytes);
        if (keep)
        {
            _kept.Write(_length <= MaxKeptLength ? bytes : throw new StepException($"it is larger than {MaxKeptLength >> 20} MiB"));
        }
    }

    public Fetched Finish(Uri url) => new(
        new(Uri.UnescapeDataString(url.Segments[^1]), url.OriginalString, _length, Convert.ToHexStringLower(_hash.GetHashAndReset())),
        _kept.ToArray());

    public void Dispose()
    {
        _hash.Dispose();
        _kept.Dispose();
    }
}

/// <param name="Bytes">Empty for an image.</param>
internal sealed record Fetched(ReceivedFile File, byte[] Bytes);
