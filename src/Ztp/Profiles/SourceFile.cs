using System.Buffers;
using System.Text;
using System.Text.Unicode;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Profiles;

/// <summary>A file under profiles/, read whole. What is derived from it is worked out on first use and then kept.</summary>
internal sealed class SourceFile
{
    private static readonly SearchValues<char> BinaryCharacters = SearchValues.Create(
        [.. Enumerable.Range(0, ' ').Select(code => (char)code).Except("\t\n\f\a\b\e"), '\uFFFD']);

    /// <summary>Most files have only these, and so are already as they are to be served.</summary>
    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create(
        [(byte)'\t', (byte)'\n', .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code)]);

    private static readonly string[] BinaryExtensions =
        [".bin", ".img", ".dat", ".der", ".p12", ".pfx", ".sig", ".pdf", ".gz", ".tgz", ".xz", ".zip", ".tar", ".deb", ".fwpkg"];

    private static readonly string[] TextExtensions =
        [".yaml", ".yml", ".txt", ".sh", ".json", ".liquid", ".conf", ".cfg", ".ini", ".py", ".csv", ".md"];

    /// <param name="path">From the site folder, such as <c>profiles/default/startup.yaml</c>.</param>
    /// <param name="isNested">Whether it lies in a folder below its layer's.</param>
    public SourceFile(string path, byte[] bytes, bool isNested)
    {
        var name = System.IO.Path.GetFileName(path);
        Path = path;
        Name = FileNames.Served(name);
        IsTemplate = FileNames.IsTemplate(name);
        IsServed = !isNested && Name != FileNames.Settings && !(IsTemplate && name.StartsWith('_'));
        Content = Normalise(name, bytes);
        Doubts = ReferenceEquals(Content, bytes) ? [] : TextFile.Doubts(bytes, path);
    }

    public string Path { get; }

    public Place Place => new(Path);

    /// <summary>The name under which it is served.</summary>
    public string Name { get; }

    public bool IsTemplate { get; }

    /// <summary>False for the settings, and for files that are only there to be included.</summary>
    public bool IsServed { get; }

    /// <summary>Text as UTF-8 with LF and no byte-order mark; anything else as it was saved.</summary>
    public byte[] Content { get; }

    /// <summary>A warning if its encoding had to be guessed.</summary>
    public IReadOnlyList<Problem> Doubts { get; }

    public string Text => Encoding.UTF8.GetString(Content);

    public Template Template => field ??= Template.Parse(Text, Path);

    /// <summary>What the checks find in it, for a file that is not a template.</summary>
    public FileFindings Findings => field ??= FileFindings.Of(Name, Content, Path, origin: null);

    private static bool IsNamedAsText(string name) => TextExtensions.Contains(System.IO.Path.GetExtension(name).ToLowerInvariant());

    private static byte[] Normalise(string name, byte[] bytes)
    {
        if (!bytes.AsSpan().ContainsAnyExcept(PlainBytes))
        {
            return bytes;
        }

        var extension = System.IO.Path.GetExtension(name).ToLowerInvariant();
        var isMarked = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];

        // Any bytes can be read as Windows-1252, so that guess is only made where the name promises text.
        if (BinaryExtensions.Contains(extension) || !(isMarked || IsNamedAsText(name) || Utf8.IsValid(bytes)))
        {
            return bytes;
        }

        var text = TextFile.Decode(bytes);
        var isBinary = IsNamedAsText(name) ? text.Contains('\0') : text.AsSpan().ContainsAny(BinaryCharacters);
        return isBinary ? bytes : Encoding.UTF8.GetBytes(text);
    }
}
