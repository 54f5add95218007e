using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ZtpAppliance.Lab;

public sealed record Outcome(int ExitCode, string Output, string Errors)
{
    /// <summary>The standard output of a command that must have succeeded.</summary>
    public string Checked() => ExitCode == 0 ? Output : throw new InvalidOperationException(ToString());
}

/// <summary>A process that a test started. Disposing kills it, by its id.</summary>
public sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();
    private readonly Task _drained;

    public Child(IEnumerable<string> command, IReadOnlyDictionary<string, string>? environment = null, string input = "")
    {
        string[] words = [.. command];
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Remapping each page of compiled code is much of what a short-lived .NET process costs on a virtual machine.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _drained = Task.WhenAll(Drain(_process.StandardOutput, _output), Drain(_process.StandardError, _errors));
        _process.StandardInput.Write(input);
        _process.StandardInput.Close();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>All that it has printed so far, on both streams.</summary>
    public string Printed => Read(_output) + Read(_errors);

    public static async Task<Outcome> Run(params string[] command)
    {
        using var child = new Child(command);
        return await child.Finish();
    }

    public Task WaitForText(string text) => Eventually.True(
        () =>
        {
            var ended = _drained.IsCompleted;
            return Printed.Contains(text, StringComparison.Ordinal)
                || (ended ? throw new InvalidOperationException($"It ended without printing '{text}':\n{Printed}") : false);
        },
        () => $"'{text}' in:\n{Printed}");

    /// <param name="name">A signal's name, such as TERM, HUP or KILL.</param>
    public async Task Signal(string name) => (await Run("kill", "-s", name, Id.ToString(CultureInfo.InvariantCulture))).Checked();

    public async Task<Outcome> Finish(TimeSpan? limit = null)
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _drained).WaitAsync(limit ?? Eventually.Limit);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"{string.Join(' ', _process.StartInfo.ArgumentList)} did not end:\n{Printed}");
        }

        return new(_process.ExitCode, Read(_output), Read(_errors));
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private static async Task Drain(StreamReader stream, StringBuilder into)
    {
        var buffer = new char[4096];
        while (await stream.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (into)
            {
                into.Append(buffer, 0, count);
            }
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
