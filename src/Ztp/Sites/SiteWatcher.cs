using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Scanning;

namespace ZtpAppliance.Ztp.Sites;

/// <summary>Keeps <see cref="Current"/> in step with the site folder.</summary>
public sealed partial class SiteWatcher
{
    /// <summary>How many new problems of one change are logged.</summary>
    private const int MaxLoggedProblems = 20;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SettlingPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan IdlePause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestStartWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestRescanInterval = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private readonly Channel<bool> _wake = Channel.CreateBounded<bool>(1);
    private readonly string _folder;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly ProfileScanner _profiles;
    private readonly ImageScanner _images;
    private readonly BackgroundVerifier _verifier;
    private volatile Site _current;

    /// <summary>Reads the site at once. Changes are followed, and images verified, while <see cref="RunAsync"/> runs.</summary>
    public SiteWatcher(string folder, SiteOptions options, TimeProvider time, ILogger log)
    {
        (_folder, _time, _log) = (Path.GetFullPath(folder), time, log);
        _verifier = new(new ChecksumLedger(_folder, time), Wake);
        _profiles = new(time);
        _images = new(_verifier.Ask, time);
        _current = Scan(null, options, ScanRequest.Everything);
    }

    /// <summary>Raised with each new snapshot, one at a time and in order.</summary>
    public event Action<Site>? Changed;

    public Site Current => _current;

    /// <summary>Looks at the whole folder now. What has just changed still has to settle.</summary>
    /// <param name="finished">Folders and files of profiles/ that are known to be whole, such as those of a finished edit.</param>
    public Task<Site> RescanAsync(params IReadOnlyCollection<string> finished) => Task.Run(() => Refresh(new(null, finished)));

    /// <summary>
    /// Waits for what was written just before the start to settle, so that "ready" means served. It waits 2 s at most.
    /// </summary>
    public async Task SettleAsync()
    {
        TimeSpan wait;
        lock (_lock)
        {
            var settle = _current.Options.Settle;
            wait = settle - _profiles.QuietTimes.Concat(_images.QuietTimes).Append(settle).Min();
        }

        if (wait > TimeSpan.Zero && wait <= LongestStartWait)
        {
            await Task.Delay(wait + ShortestPause, _time);
            Refresh(new([], []));
        }
    }

    public void Reconfigure(SiteOptions options) => Refresh(ScanRequest.Everything, options);

    /// <summary>Follows the folder until it is cancelled, and then returns.</summary>
    public Task RunAsync(CancellationToken stop) =>
        Task.WhenAll(Task.Run(() => FollowAsync(stop), default), _verifier.RunAsync(stop));

    private async Task FollowAsync(CancellationToken stop)
    {
        ChangeFeed? feed = null;
        var (lastFull, interval, warned) = (0L, TimeSpan.Zero, false);
        using var ticks = _time.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        try
        {
            while (true)
            {
                var files = new SiteFiles(_folder, []);
                if (feed is null || feed.HasOverflowed || feed.Roots != ChangeFeed.RootsOf(files))
                {
                    feed?.Dispose();
                    (feed, interval) = (new(files, Wake), TimeSpan.Zero);
                }

                if (feed.Failure is { } failure && !warned)
                {
                    warned = true;
                    LogNoEvents(failure.Message);
                }

                var started = _time.GetTimestamp();
                var touched = feed.Take() is { } some && _time.GetElapsedTime(lastFull) < interval ? some : null;
                RefreshOrLog(new(touched, []));
                if (touched is null)
                {
                    // Full scans get half a percent of one core, or a tenth of it when they are all that we have.
                    var share = _time.GetElapsedTime(started) * (feed.Failure is null ? 200 : 10);
                    (lastFull, interval) = (started, share < LongestRescanInterval ? share : LongestRescanInterval);
                }

                ticks.Change(_profiles.IsSettling || _images.IsSettling ? SettlingPause : IdlePause, Timeout.InfiniteTimeSpan);
                await _wake.Reader.ReadAsync(stop);

                // Lets a burst of events gather. It is real time even under a test's clock, since the disk's is.
                await Task.Delay(ShortestPause, stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Asked to stop.
        }
        finally
        {
            feed?.Dispose();
        }
    }

    private void RefreshOrLog(ScanRequest request)
    {
        try
        {
            Refresh(request);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            LogScanFailed(e);
        }
    }

    private Site Refresh(ScanRequest request, SiteOptions? options = null)
    {
        lock (_lock)
        {
            var site = Scan(_current, options ?? _current.Options, request);
            if (site != _current)
            {
                _current = site;
                Changed?.Invoke(site);
            }

            return site;
        }
    }

    private Site Scan(Site? last, SiteOptions options, ScanRequest request)
    {
        var files = new SiteFiles(_folder, options.LinkTargets);
        var profilesChanged = _profiles.Scan(files, request, options.Settle) || !ReferenceEquals(options, last?.Options);
        _images.Scan(files, options.Settle);
        if (!profilesChanged && _images.Shelf == last!.Shelf)
        {
            return last;
        }

        var tree = profilesChanged ? new ProfileTree(_profiles.Parts, options.Network) : last!.Tree;
        var site = new Site(_folder, options, tree, _images.Shelf);
        Report(last, site);
        return site;
    }

    private void Report(Site? last, Site site)
    {
        foreach (var problem in site.Problems.Except(last?.Problems ?? []).Take(MaxLoggedProblems))
        {
            LogProblem(problem.Severity == Severity.Error ? LogLevel.Warning : LogLevel.Information, problem);
        }

        foreach (var image in site.Images.Where(image => last is not null && last.FindImage(image.Name)?.State != image.State))
        {
            var name = Printable.Line(image.Name);
            LogImage(name, image.State);
        }

        if (site.Tree != last?.Tree && !_profiles.IsSettling)
        {
            LogRead(site.Profiles.Count, site.Images.Count);
        }
    }

    private void Wake() => _wake.Writer.TryWrite(true);

    [LoggerMessage(LogLevel.Information, "The site was read (profiles: {Profiles}, images: {Images})")]
    private partial void LogRead(int profiles, int images);

    [LoggerMessage(LogLevel.Information, "Image {Name}: {State}")]
    private partial void LogImage(string name, ImageState state);

    [LoggerMessage("{Problem}")]
    private partial void LogProblem(LogLevel level, Problem problem);

    [LoggerMessage(LogLevel.Warning, "The site folder cannot be watched, so changes are found by scanning and show later: {Cause}")]
    private partial void LogNoEvents(string cause);

    [LoggerMessage(LogLevel.Error, "Reading the site folder failed; the last good state stays in use")]
    private partial void LogScanFailed(Exception cause);
}
