using System.Globalization;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Audit;

/// <summary>
/// Records who held which address when and through which relay port, and what operators did, in a file for each day (UTC).
/// Callers only put an entry on a queue. If entries are ever lost, the log says how many.
/// </summary>
public sealed partial class AuditLog : IDhcpObserver, IAsyncDisposable
{
    internal const int MaxWaiting = 100_000;

    /// <summary>The places on the queue that DHCP may not take, so that a flood cannot hide an operator's action.</summary>
    private const int KeptForAdmins = 10_000;

    private const int BatchSize = 4096;

    private readonly Channel<Entry> _queue = Channel.CreateBounded<Entry>(MaxWaiting);
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly Task _writing;
    private volatile Targets _targets = new([], [], []);
    private long _lost;
    private bool _isFailing;

    public AuditLog(TimeProvider time, ILogger<AuditLog> log)
    {
        (_time, _log) = (time, log);
        _writing = Task.Run(WriteAll);
    }

    /// <param name="folder">From ztp.yaml: the folder of a log that takes everything. Null leaves it to the Kea files.</param>
    /// <param name="defaultFolder">For a legal_log entry that names none.</param>
    public void Configure(string? folder, string defaultFolder, IEnumerable<DhcpConfiguration> configurations)
    {
        string[] own = folder is null ? [] : [Path.Combine(folder, "audit")];
        var byFamily = configurations.ToLookup(
            configuration => configuration.Family, configuration => configuration.Process.ForensicLog);
        var (v4, v6) = (Stems(Family.V4), Stems(Family.V6));
        _targets = new(v4, v6, [.. v4.Union(v6)]);

        string[] Stems(Family family) => [.. own.Union(byFamily[family].OfType<ForensicLogSettings>().Select(StemOf))];

        string StemOf(ForensicLogSettings hook) => Path.Combine(hook.Folder ?? defaultFolder, hook.BaseName ?? "kea-legal");
    }

    /// <summary>Records an operator's action, once it has been done.</summary>
    /// <param name="what">Goes on from "Administrator", as in "held MT1234X56789".</param>
    public void Admin(string who, string what) =>
        Add(new(_time.GetUtcNow(), _targets.Admin, $"Administrator {what} (by {who})", null), MaxWaiting);

    public void Observe(DhcpEvent happened)
    {
        if (AuditText.IsRecorded(happened))
        {
            Add(
                new(happened.Time, happened.Family == Family.V4 ? _targets.V4 : _targets.V6, null, happened),
                MaxWaiting - KeptForAdmins);
        }
    }

    /// <summary>Writes what is waiting.</summary>
    public async ValueTask DisposeAsync()
    {
        _queue.Writer.TryComplete();
        await _writing;
    }

    private static string Line(Entry entry) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{entry.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC {Printable.Line(entry.Text ?? AuditText.Of(entry.Event!))}");

    private void Add(Entry entry, int room)
    {
        if (entry.Stems.Length > 0 && (_queue.Reader.Count >= room || !_queue.Writer.TryWrite(entry)))
        {
            Interlocked.Increment(ref _lost);
        }
    }

    private async Task WriteAll()
    {
        List<Entry> batch = [];
        while (await _queue.Reader.WaitToReadAsync())
        {
            while (batch.Count < BatchSize && _queue.Reader.TryRead(out var entry))
            {
                batch.Add(entry);
            }

            Write(batch, Interlocked.Exchange(ref _lost, 0));
            batch.Clear();
        }
    }

    // The file is opened for each batch, so that it may be moved or deleted at any time.
    private void Write(List<Entry> batch, long lost)
    {
        var entries = lost == 0
            ? batch
            : batch.Prepend(new(batch[0].Time, _targets.Admin, $"{lost} entries could not be written and are lost", null));
        var files = entries.SelectMany(entry => entry.Stems, (entry, stem) => (Stem: stem, Entry: entry))
            .GroupBy(item => (item.Stem, item.Entry.Time.UtcDateTime.Date), item => item.Entry);
        var failed = false;
        foreach (var file in files)
        {
            var path = string.Create(CultureInfo.InvariantCulture, $"{file.Key.Stem}.{file.Key.Date:yyyyMMdd}.txt");
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.AppendAllLines(path, file.Select(Line));
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                if (!_isFailing)
                {
                    LogFailing(_log, path, e.Message);
                }

                failed = true;
            }
        }

        _isFailing = failed;
        Interlocked.Add(ref _lost, failed ? lost + batch.Count : 0);
    }

    [LoggerMessage(LogLevel.Error, "The audit log {Path} cannot be written, and entries are being lost: {Reason}")]
    private static partial void LogFailing(ILogger log, string path, string reason);

    /// <summary>Each is a path without the date and the extension.</summary>
    private sealed record Targets(string[] V4, string[] V6, string[] Admin);

    private readonly record struct Entry(DateTimeOffset Time, string[] Stems, string? Text, DhcpEvent? Event);
}
