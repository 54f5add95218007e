using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Scanning;

/// <summary>A file or folder as a scan saw it, with links resolved.</summary>
/// <param name="Path">From the site folder, as messages name it.</param>
/// <param name="Fault">Why it cannot be used.</param>
internal readonly record struct Entry(string Path, string RealPath, FileStamp Stamp, Problem? Fault = null)
{
    public bool IsLinked { get; init; }

    public bool IsFolder => Stamp.Kind == FileKind.Folder;

    public string Name => System.IO.Path.GetFileName(Path);
}

/// <summary>The files that settle together. Two listings are equal when nothing was touched between them.</summary>
internal sealed record Listing(bool IsFolder, Entry[] Entries)
{
    /// <summary>The folders that were listed. They do not count for equality, or an editor's swap file would be a change.</summary>
    public Entry[] Folders { get; init; } = [];

    /// <summary>Whether any change since would show in a stamp, so that no folder need be listed again to find out.</summary>
    public bool CanBeConfirmed { get; init; }

    public bool Equals(Listing? other) =>
        other is not null && IsFolder == other.IsFolder && Entries.AsSpan().SequenceEqual(other.Entries);

    public override int GetHashCode() => Entries.Length;
}

internal sealed record LoadedFile(string Path, byte[] Bytes);
