using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Editing;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Images;

/// <summary>An image was not added. The message is written for the operator and holds the fix.</summary>
public sealed class ImageImportException(string message) : Exception(Printable.Line(message));

/// <summary>Copies an image into images/. It appears there whole or not at all.</summary>
/// <param name="Name">The file name that it is to have.</param>
public sealed record ImageImport(string SiteFolder, string Name)
{
    private const int BufferBytes = 1024 * 1024;

    /// <summary>The checksum that it must have. It is stored beside the image, which then counts as verified.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The size that it must have.</summary>
    public long? Length { get; init; }

    public bool Overwrite { get; init; }

    private string Target => Path.Combine(SiteFolder, SiteLayout.Images, Name);

    /// <summary>The checksum in text such as sha256sum prints.</summary>
    /// <param name="origin">What to call the text in a message.</param>
    public static string ReadChecksum(ReadOnlySpan<byte> text, string origin, string imageName)
    {
        var problems = new ProblemList();
        return ChecksumFile.Read(text, origin, imageName, problems) ?? throw new ImageImportException(problems[0].ToString());
    }

    /// <summary>Copies and publishes the image, and gives its checksum.</summary>
    /// <param name="progress">Told the number of bytes copied so far.</param>
    /// <exception cref="ImageImportException">The name is not fit, or the content is not what was promised.</exception>
    public async Task<string> RunAsync(Stream source, Action<long> progress, CancellationToken stop)
    {
        CheckName();
        Directory.CreateDirectory(Path.GetDirectoryName(Target)!);
        var draft = SiteWrites.DraftBeside(Target);
        try
        {
            var sha256 = await CopyAsync(source, draft, progress, stop);
            if (Sha256 is not null && Sha256 != sha256)
            {
                throw new ImageImportException($"The SHA-256 checksum of {Name} is {sha256}, not {Sha256}. Download it again.");
            }

            Publish(draft, sha256);
            return sha256;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private void CheckName()
    {
        if (Name is "" || Name.Contains('/') || Printable.Line(Name) != Name || FileNames.IsIgnored(Name) || ChecksumFile.IsOne(Name))
        {
            throw new ImageImportException($"{Printable.Quote(Name)} cannot be the name of an image. Give one with --name.");
        }

        if (!Overwrite && Path.Exists(Target))
        {
            throw new ImageImportException($"images/{Name} is there already. Add --force to replace it.");
        }
    }

    private async Task<string> CopyAsync(Stream source, string draft, Action<long> progress, CancellationToken stop)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await using var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        var buffer = new byte[BufferBytes];
        while (await source.ReadAsync(buffer, stop) is > 0 and var count)
        {
            hash.AppendData(buffer, 0, count);
            await file.WriteAsync(buffer.AsMemory(0, count), stop);
            progress(file.Position);
        }

        if (file.Position == 0 || file.Position != (Length ?? file.Position))
        {
            throw new ImageImportException($"Only {file.Position} bytes of {Name} arrived. Check the source and try again.");
        }

        file.Flush(flushToDisk: true);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    // The checksum goes first: should we be stopped in between, an old image fails it and is held, rather than a new one unchecked.
    private void Publish(string draft, string sha256)
    {
        var checksum = Target + ChecksumFile.Suffix;
        if (Sha256 is not null)
        {
            var checksumDraft = SiteWrites.DraftBeside(checksum);
            SiteWrites.WriteDurably(checksumDraft, Encoding.UTF8.GetBytes($"{sha256}  {Name}\n"));
            SiteWrites.Share(checksumDraft);
            File.Move(checksumDraft, checksum, overwrite: true);
        }
        else if (File.Exists(checksum) && ReadChecksum(File.ReadAllBytes(checksum), checksum, Name) != sha256)
        {
            throw new ImageImportException(
                $"The image does not match images/{Name}{ChecksumFile.Suffix}. Remove that file, or give --sha256.");
        }

        SiteWrites.Share(draft);
        File.Move(draft, Target, Overwrite);
        if (FileStamp.Of(Target) is { } stamp)
        {
            new ChecksumLedger(SiteFolder, TimeProvider.System).Remember(new(Name, ImageState.Verified) { Stamp = stamp }, sha256);
        }
    }
}
