using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Editing;

/// <summary>A text file as it was saved, with its line ends and byte-order mark, to be written back the same way.</summary>
internal sealed class EditableText
{
    private readonly string _realPath;
    private readonly byte[] _original;
    private readonly Encoding _encoding;

    /// <param name="path">From the site folder.</param>
    public EditableText(string siteFolder, string path)
    {
        Path = path;
        _realPath = UnixFile.RealPath(System.IO.Path.Combine(siteFolder, path))
            ?? throw new FileNotFoundException($"{path} has gone");
        _original = File.ReadAllBytes(_realPath);
        _encoding = TextFile.EncodingOf(_original);
        Text = _encoding.GetString(_original);
        if (!Bytes.AsSpan().SequenceEqual(_original))
        {
            throw new EditRefusedException(
                $"{path} is not plain text in one encoding, so editing could damage it. Change it by hand.");
        }
    }

    public string Path { get; }

    public string Text { get; set; }

    public byte[] Bytes => _encoding.GetBytes(Text);

    /// <summary>Replaces the file in one step, keeping its owner, group and mode.</summary>
    public void Save()
    {
        var draft = SiteWrites.DraftBeside(_realPath);
        try
        {
            SiteWrites.WriteDurably(draft, Bytes);
            UnixFile.CopyOwner(_realPath, draft);

            // If the file has had to change hands, its former owner can still write it through the group.
            File.SetUnixFileMode(draft, File.GetUnixFileMode(_realPath) | UnixFileMode.GroupRead | UnixFileMode.GroupWrite);
            if (!File.ReadAllBytes(_realPath).AsSpan().SequenceEqual(_original))
            {
                throw new IOException($"someone else has just changed {Path}");
            }

            File.Move(draft, _realPath, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
