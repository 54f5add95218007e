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
            if (new FileInfo(path).Length <= MaxBytes)
            {
                return Decode(File.ReadAllBytes(path));
            }

            problems.Error(new(name), "file-too-large", $"The file is larger than {MaxBytes >> 20} MiB.", "Check that it is the right file.");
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
    public static string Decode(ReadOnlySpan<byte> bytes) => EncodingOf(bytes).GetString(bytes)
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
}
