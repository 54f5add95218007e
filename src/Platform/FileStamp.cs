using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

public enum FileKind
{
    Other,
    File,
    Folder,
    Link,
}

/// <summary>What tells one state of a file from another. .NET shows neither the inode nor the change time.</summary>
/// <param name="ChangedNanoseconds">When anything about it last changed. Unlike the other time, no program can set it.</param>
public readonly record struct FileStamp(FileKind Kind, ulong Inode, long Size, long ModifiedNanoseconds, long ChangedNanoseconds)
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    public DateTimeOffset Modified => DateTimeOffset.UnixEpoch.AddTicks(ModifiedNanoseconds / TimeSpan.NanosecondsPerTick);

    public DateTimeOffset Changed => DateTimeOffset.UnixEpoch.AddTicks(ChangedNanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>The stamp of a path, which for a link is the link's own; null if it cannot be reached.</summary>
    public static FileStamp? Of(string path) =>
        FileCalls.Stat(FileCalls.CurrentFolder, path, FileCalls.NoFollow, FileCalls.BasicStats, out var status) == 0
            ? From(status)
            : null;

    public static FileStamp? Of(SafeFileHandle file) =>
        FileCalls.Stat(file, "", FileCalls.EmptyPath, FileCalls.BasicStats, out var status) == 0 ? From(status) : null;

    /// <summary>Whether this is the same file, not written to since. Renaming it or changing its mode does not count.</summary>
    public bool HasContentOf(FileStamp other) => this with { ChangedNanoseconds = other.ChangedNanoseconds } == other;

    private static FileStamp From(in FileCalls.Statx status) => new(
        (status.Mode & 0xF000) switch
        {
            0x8000 => FileKind.File,
            0x4000 => FileKind.Folder,
            0xA000 => FileKind.Link,
            _ => FileKind.Other,
        },
        status.Inode,
        status.Size,
        (status.ModifiedSeconds * NanosecondsPerSecond) + status.ModifiedNanoseconds,
        (status.ChangedSeconds * NanosecondsPerSecond) + status.ChangedNanoseconds);
}
