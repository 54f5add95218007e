using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>A new file that a command writes. It appears whole or not at all, and never takes another's place.</summary>
internal static class OutputFile
{
    /// <summary>The full path, if nothing is there.</summary>
    public static string Check(string name) => name.Length == 0 || Path.Exists(name)
        ? throw new CommandException($"{Printable.Quote(name)} is not the name of a new file. Choose another.")
        : Path.GetFullPath(name);

    /// <param name="name">Null or <c>-</c> is the standard output.</param>
    public static async Task Write(string? name, Func<Stream, Task> fill, UnixFileMode? mode = null)
    {
        if (name is null or "-")
        {
            await using var output = Console.OpenStandardOutput();
            await fill(output);
            return;
        }

        var draft = $"{Check(name)}.{Guid.NewGuid():N}.new";
        await using var file = new FileStream(
            draft, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, UnixCreateMode = mode });
        try
        {
            await fill(file);
            file.Flush(flushToDisk: true);
            File.Move(draft, name);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
