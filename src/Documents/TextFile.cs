using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ZtpAppliance.Documents;

/// <summary>The one place where the bytes of a user's file become text, however it was saved.</summary>
public static class TextFile
{
    /// <summary>The largest text file that is read: room for a Kea file with 100,000 reservations.</summary>
    public const int MaxBytes = 64 * 1024 * 1024;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Reads and decodes a file, or reports why it cannot be read.</summary>
    /// <param name="name">The file's name in messages.</param>
    public static string? Read(string path, string name, ProblemList problems)
    {
        try
        {
            if (ReadBounded(path) is { } bytes)
            {
                problems.AddRange(Doubts(bytes, name));
                return Decode(bytes);
            }

            problems.Error(
                new(name), "file-too-large", $"The file is larger than {MaxBytes >> 20} MiB.", "Check that it is the right file.");
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            problems.Error(new(name), "file-missing", "There is no such file.", "Create it or correct its name.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            problems.Error(new(name), "file-unreadable", $"The file cannot be read: {e.Message}", "Check its owner and mode.");
        }

        return null;
    }

    /// <summary>Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 to text with LF line ends and no byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (IsGuessed(bytes) ? Guess(bytes) : EncodingOf(bytes).GetString(bytes))
        .TrimStart('\uFEFF')
        .TrimEnd('\u001A') // the end-of-file mark that Windows' copy command appends
        .Replace("\r\r\n", "\n", StringComparison.Ordinal)
        .Replace("\r\n", "\n", StringComparison.Ordinal)
        .Replace('\r', '\n');

    /// <summary>The encoding that the bytes mark or fit. Windows-1252 is a guess, made when nothing else fits.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252,
    };

    /// <summary>A warning if <see cref="Decode"/> has to guess, at the first line concerned.</summary>
    public static Problem[] Doubts(ReadOnlySpan<byte> bytes, string name)
    {
        if (!IsGuessed(bytes))
        {
            return [];
        }

        Utf8.ToUtf16(bytes, new char[bytes.Length], out var valid, out _, replaceInvalidSequences: false);
        var line = Decode(bytes[..valid]).Count('\n') + 1;
        return
        [
            new(Severity.Warning, new(name, line), "guessed-encoding",
                "This line is not UTF-8, and is read as Western European text (Windows-1252).",
                "Save the file as UTF-8, or letters of other alphabets come out wrong."),
        ];
    }

    private static bool IsGuessed(ReadOnlySpan<byte> bytes) =>
        EncodingOf(bytes) is not (UnicodeEncoding or UTF32Encoding) && !Utf8.IsValid(bytes);

    /// <summary>A few bytes pasted in from an old editor must not garble the rest of a file that is UTF-8.</summary>
    private static string Guess(ReadOnlySpan<byte> bytes)
    {
        var mixed = new StringBuilder(bytes.Length);
        Span<char> character = stackalloc char[2];
        var lead = 0;
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var isUtf8 = Rune.DecodeFromUtf8(rest, out var rune, out var length) == OperationStatus.Done;
            mixed.Append(character[..(isUtf8 ? rune.EncodeToUtf16(character) : Windows1252.GetChars(rest[..1], character))]);
            lead += !isUtf8 ? -1 : rune.IsAscii ? 0 : 1;
            rest = rest[(isUtf8 ? length : 1)..];
        }

        return lead > 0 || bytes.StartsWith(Encoding.UTF8.Preamble) ? mixed.ToString() : Windows1252.GetString(bytes);
    }

    /// <summary>Null if there is too much. A pipe or a device tells no length, so the bytes are counted as they come.</summary>
    private static ArraySegment<byte>? ReadBounded(string path)
    {
        using var file = File.OpenRead(path);
        var length = file.CanSeek ? file.Length : 0;
        if (length > MaxBytes)
        {
            return null;
        }

        using var content = new MemoryStream((int)length);
        Span<byte> chunk = stackalloc byte[16 * 1024];
        while (file.Read(chunk) is > 0 and var count)
        {
            if (content.Length + count > MaxBytes)
            {
                return null;
            }

            content.Write(chunk[..count]);
        }

        return new(content.GetBuffer(), 0, (int)content.Length);
    }
}
