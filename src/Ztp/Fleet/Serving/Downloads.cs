using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A download in progress, at one moment.</summary>
/// <param name="Switch">The id of the switch, where the caller is known to be one.</param>
public sealed record DownloadProgress(
    string? Switch, string Name, string Protocol, string Address, long Sent, long Length, DateTimeOffset Started, double BytesPerSecond)
{
    public double? SecondsLeft => BytesPerSecond > 0 ? (Length - Sent) / BytesPerSecond : null;
}

/// <summary>Follows this node's downloads, and writes each into its switch's run and timeline.</summary>
public sealed class Downloads(SwitchTable table, TimeProvider time)
{
    private const int MaxCallers = 4;

    private readonly ConcurrentDictionary<Download, Active> _active = new();
    private long _bytesOfEnded;
    private long _completed;
    private long _incomplete;

    public long BytesSent => Interlocked.Read(ref _bytesOfEnded) + _active.Sum(pair => pair.Key.Sent);

    public long Completed => Interlocked.Read(ref _completed);

    /// <summary>Those that were broken off, or asked for a part only.</summary>
    public long Incomplete => Interlocked.Read(ref _incomplete);

    public IReadOnlyList<DownloadProgress> InProgress() =>
    [
        .. _active.Select(pair => new DownloadProgress(
            pair.Value.Switch,
            pair.Key.Name,
            pair.Value.Protocol,
            pair.Value.Caller.ToString(),
            pair.Key.Sent,
            pair.Key.Length,
            pair.Value.Started,
            Math.Round(pair.Key.Sent / SecondsOf(pair.Value)))),
    ];

    /// <param name="id">The switch that is fetching, if one is known to be.</param>
    /// <param name="run">The run that the file belongs to, if any.</param>
    internal Download Follow(Download download, FileRequest request, string? id = null, Run? run = null)
    {
        if (request.IsPreview)
        {
            return download;
        }

        var protocol = request.Protocol == FileProtocol.Http ? "HTTP" : "TFTP";
        var active = _active[download] = new(id, run?.Token, protocol, request.Caller, time.GetUtcNow(), time.GetTimestamp());
        download.Ended = End;
        if (id is not null && run is not null)
        {
            var headers = request.Headers is { } sent && (sent.Serial ?? id) == id ? sent : null;
            table.Change(id, edit => Begin(edit, active, download.Name, headers?.Version));
        }

        return download;
    }

    /// <summary>Marks the runs with a download under way as active, so that a long one does not look like silence.</summary>
    internal void KeepRunsAlive(TimeSpan every)
    {
        foreach (var (_, active) in _active)
        {
            if (active.Switch is { } id && table.Find(id)?.Run is { } run && run.Token == active.Token
                && time.GetUtcNow() - run.LastActive > every)
            {
                table.Change(id, edit => Touch(edit, active.Token));
            }
        }
    }

    private static Run? Touch(SwitchEdit edit, string? token)
    {
        if (edit.RunOf(token) is not { } run)
        {
            return null;
        }

        edit.Seen(null, null);
        edit.Set(run with { LastActive = edit.Now });
        return edit.Record.Run;
    }

    private static void Begin(SwitchEdit edit, Active active, string name, string? version)
    {
        if (Touch(edit, active.Token) is not { } run)
        {
            return;
        }

        var caller = active.Caller.ToString();
        run = run with
        {
            Begun = run.Begun || name != Delivery.DocumentName,
            Callers = [caller, .. run.Callers.Remove(caller).Take(MaxCallers - 1)],
        };
        if (version is not null && version != (run.VersionAfter ?? run.VersionBefore))
        {
            // A document that came by TFTP told no version, so the first one heard before any image is the old one.
            var isFirst = run is { VersionBefore: null, VersionAfter: null, Image: null or { Delivered: false } };
            run = isFirst ? run with { VersionBefore = version } : run with { VersionAfter = version };
            edit.Record = edit.Record with { Version = version };
            edit.Note(
                EntryKind.Version,
                isFirst || run.VersionBefore is null ? $"runs {version}" : $"runs {version}, after {run.VersionBefore}",
                run);
        }

        edit.Set(run);
    }

    private void End(Download download)
    {
        _active.TryRemove(download, out var active);
        Interlocked.Add(ref _bytesOfEnded, download.Sent);
        Interlocked.Increment(ref download.IsDelivered ? ref _completed : ref _incomplete);
        if (active?.Switch is not { } id || table.Find(id) is null)
        {
            return;
        }

        var transfer = new Transfer(
            download.Name, active.Protocol, download.Sent, download.Length, Math.Round(SecondsOf(active), 6), download.Sha256);
        var (delivered, isImage) = (download.IsDelivered, download.Image is not null);
        var text = delivered
            ? $"fetched {transfer.Name} by {active.Protocol}"
            : string.Create(
                CultureInfo.InvariantCulture,
                $"fetched only {transfer.Bytes} of {transfer.Length} bytes of {transfer.Name} by {active.Protocol}");
        table.Change(id, edit =>
        {
            var run = Touch(edit, active.Token);
            edit.Note(EntryKind.File, text, run, transfer);
            if (delivered && isImage && run?.Image is { } image && image.Name == transfer.Name)
            {
                edit.Set(run with { Image = image with { Delivered = true } });
            }
            else if (delivered && !isImage && run?.FindFile(transfer.Name) is { } file)
            {
                edit.Set(run with { Files = run.Files.Replace(file, file with { Delivered = true }) });
            }
        });
    }

    private double SecondsOf(Active active) => Math.Max(time.GetElapsedTime(active.Timestamp).TotalSeconds, 1e-6);

    private sealed record Active(string? Switch, string? Token, string Protocol, IPAddress Caller, DateTimeOffset Started, long Timestamp);
}
