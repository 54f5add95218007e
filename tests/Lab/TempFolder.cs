using ZtpAppliance.Platform;

namespace ZtpAppliance.Lab;

/// <summary>A scratch folder that is removed with the test.</summary>
public sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("ztp-").FullName;

    public string this[string relative] => System.IO.Path.Combine(Path, relative);

    public string Write(string relative, string text) => Write(relative, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a file and the folders above it, and gives its full path.</summary>
    public string Write(string relative, byte[] bytes)
    {
        var path = this[relative];
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);

        // A process that another test starts meanwhile holds the file open until its exec, and the product would wait for that writer.
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        SpinWait.SpinUntil(() => !new WriterProbe().IsBeingWritten(file, path), TimeSpan.FromSeconds(5));
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
