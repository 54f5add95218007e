using System.ComponentModel;
using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Scripts;

/// <summary>
/// Runs one program for one event after another, in order. When it falls too far behind, the oldest events are dropped.
/// </summary>
internal sealed partial class ScriptQueue : IDisposable
{
    internal const int MaxWaiting = 4096;

    private const int OutputKept = 400;
    private const string SearchPath = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    private readonly CancellationTokenSource _stopping = new();
    private readonly Channel<Job> _jobs;
    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private int _dropped;

    public ScriptQueue(string path, TimeProvider time, ILogger log)
    {
        (_path, _time, _log) = (path, time, log);
        _jobs = Channel.CreateBounded<Job>(
            new BoundedChannelOptions(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest }, _ =>
                Interlocked.Increment(ref _dropped));
        var stop = _stopping.Token;
        Stopped = Task.Run(() => RunAll(stop), CancellationToken.None);
    }

    /// <summary>Ends after <see cref="Dispose"/>, once no program of this queue runs.</summary>
    public Task Stopped { get; }

    /// <param name="variables">Called when it is the event's turn, so that the caller spends no time on it.</param>
    public void Add(string point, TimeSpan timeout, Func<ScriptVariables> variables) =>
        _jobs.Writer.TryWrite(new(point, timeout, variables));

    /// <summary>Kills the program if it is running, and forgets the events that wait.</summary>
    public void Dispose()
    {
        _jobs.Writer.TryComplete();
        _stopping.Cancel();
        _stopping.Dispose();
    }

    /// <summary>Reads to the end, so that the program never blocks on a full pipe, and keeps the start.</summary>
    private static async Task<string> StartOf(StreamReader output)
    {
        using (output)
        {
            var start = new char[OutputKept];
            var length = await output.ReadBlockAsync(start);
            await output.BaseStream.CopyToAsync(Stream.Null);
            return new(start, 0, length);
        }
    }

    private async Task RunAll(CancellationToken stop)
    {
        await foreach (var job in _jobs.Reader.ReadAllAsync(CancellationToken.None))
        {
            if (Interlocked.Exchange(ref _dropped, 0) is > 0 and var dropped)
            {
                LogDropped(_log, _path, dropped, MaxWaiting);
            }

            if (!stop.IsCancellationRequested && await Run(job, stop) is { } failure)
            {
                LogFailed(_log, _path, job.Point, Printable.Line(failure));
            }
        }
    }

    /// <summary>Null if the program ended well; else what went wrong.</summary>
    private async Task<string?> Run(Job job, CancellationToken stop)
    {
        // Nothing of our own environment is passed on: it may hold the database's password.
        var start = new ProcessStartInfo(_path, [job.Point])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in job.Variables().Values.Append(new("PATH", SearchPath)))
        {
            start.Environment[name] = value;
        }

        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception e)
        {
            return $"it cannot be started ({new Win32Exception(e.NativeErrorCode).Message})";
        }

        process.StandardInput.Close();
        _ = StartOf(process.StandardOutput);
        var errors = StartOf(process.StandardError);
        try
        {
            await process.WaitForExitAsync(CancellationToken.None).WaitAsync(job.Timeout, _time, stop);
        }
        catch (Exception e) when (e is TimeoutException or OperationCanceledException)
        {
            Kill(process);
            return e is TimeoutException ? $"it was killed after {job.Timeout.TotalSeconds} s" : null;
        }

        if (process.ExitCode == 0)
        {
            return null;
        }

        // Something that it left running may still hold the pipe, so its words are waited for only briefly.
        await Task.WhenAny(errors, Task.Delay(TimeSpan.FromSeconds(1), stop));
        return $"it ended with status {process.ExitCode}. {(errors.IsCompletedSuccessfully ? await errors : "")}".TrimEnd();
    }

    private void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is AggregateException or Win32Exception)
        {
            LogFailed(_log, _path, "its time-out", "a part of it runs as another user and cannot be killed");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The script {Path} failed at {Point}: {Reason}")]
    private static partial void LogFailed(ILogger log, string path, string point, string reason);

    [LoggerMessage(LogLevel.Warning, "The script {Path} missed {Count} events, because more than {Limit} were waiting for it")]
    private static partial void LogDropped(ILogger log, string path, int count, int limit);

    private sealed record Job(string Point, TimeSpan Timeout, Func<ScriptVariables> Variables);
}
