using System.Collections.Immutable;
using System.Globalization;
using ZtpAppliance.Simulator.Downloads;
using ZtpAppliance.Simulator.Links;

namespace ZtpAppliance.Simulator;

/// <summary>The machine under the ZTP service: its ports, its images and its configuration.</summary>
internal sealed class Chassis(SwitchSpec spec, Link link, SimulatorOptions options)
{
    private const int Retries = 3;

    private static readonly TimeSpan DiscoveryInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RebootTime = TimeSpan.FromMinutes(3);

    private readonly SwitchPort[] _ports = [.. Enumerable.Range(0, spec.Ports).Select(number => new SwitchPort(spec, number, link))];
    private (ImmutableList<string> Files, string? Hostname) _saved = ([], null);
    private PortLease? _lease;
    private string? _configuredHostname;
    private int _brokenDownloads;

    public SwitchReport Report
    {
        get;
        set
        {
            field = value with { Hostname = _configuredHostname ?? _lease?.Hostname ?? SwitchReport.FactoryHostname };
            options.Observer?.Invoke(field);
        }
    } = new(spec.Serial, spec.Product, spec.Version);

    public Faults Faults => spec.Faults;

    /// <summary>The version in the other partition, which the next boot runs.</summary>
    public string? NextVersion { get; set; }

    public string FullHostname =>
        _lease?.Domain is { } domain && !Report.Hostname.Contains('.') ? $"{Report.Hostname}.{domain}" : Report.Hostname;

    public string Timestamp => options.Time.GetUtcNow().ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    private Caller Caller => new(link, _lease!, options);

    /// <summary>Starts the installed image with the saved configuration.</summary>
    public void Boot()
    {
        (_configuredHostname, _lease) = (_saved.Hostname, null);
        Report = Report with { Version = NextVersion ?? Report.Version, Configuration = _saved.Files };
        NextVersion = null;
    }

    public async Task RebootAsync(CancellationToken cancellation)
    {
        await PauseAsync("rebooting", RebootTime, cancellation);
        if (Faults.DiesInReboot)
        {
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        Report = Report with { Reboots = Report.Reboots + 1 };
        Boot();
        await LeaseAsync(ztp: true, cancellation);
    }

    public void Apply(string file, string? hostname, bool clear, bool save)
    {
        _configuredHostname = hostname ?? (clear ? null : _configuredHostname);
        Report = Report with { Configuration = clear ? [file] : Report.Configuration.Add(file), Saved = save || Report.Saved };
        if (save)
        {
            _saved = (Report.Configuration, _configuredHostname);
        }
    }

    public void EraseConfiguration()
    {
        (_configuredHostname, _saved) = (null, ([], null));
        Report = Report with { Configuration = [], Saved = false };
    }

    /// <summary>Asks on every port until one has a lease, and gives that of the first port with a boot URL.</summary>
    public async Task<PortLease> LeaseAsync(bool ztp, CancellationToken cancellation)
    {
        // A switch that is waiting keeps showing why, through each new round.
        var isFirst = _lease is null;
        if (isFirst)
        {
            Report = Report with { Activity = "asking for an address" };
        }

        while (true)
        {
            var silence = "";
            var answers = await Task.WhenAll(_ports.Select(async port =>
            {
                try
                {
                    return await port.LeaseAsync(ztp, cancellation);
                }
                catch (StepException e)
                {
                    silence = e.Message;
                    return null;
                }
            }));
            if (answers.OfType<PortLease>().ToList() is [var first, ..] leases)
            {
                _lease = leases.Find(lease => lease.BootUrl is not null) ?? first;
                Report = Report with
                {
                    Addresses = [.. leases.Select(lease => lease.Address.ToString())],
                    Activity = isFirst ? $"leased {_lease.Address}" : Report.Activity,
                };
                return _lease;
            }

            await WaitAsync(silence, cancellation);
        }
    }

    public async Task<Fetched> FetchAsync(string text, bool isImage, bool identify, CancellationToken cancellation)
    {
        if (text.Any(char.IsWhiteSpace) || !Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Host.Length == 0)
        {
            throw new StepException($"'{text}' is not a URL");
        }

        // Without the user and password that the URL may hold.
        var shown = url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);
        if (Report.Status == ZtpStatus.InProgress)
        {
            Report = Report with { Activity = $"fetching {url.Segments[^1]}" };
        }

        for (var retry = 0; ; retry++)
        {
            using var download = new Download(keep: !isImage, breaks: isImage && _brokenDownloads++ < Faults.BrokenImageDownloads);
            try
            {
                await Caller.GetAsync(url, identify ? Identification() : [], download, cancellation);
                var fetched = download.Finish(url);
                Report = Report with { Received = Report.Received.Add(fetched.File) };
                return fetched;
            }
            catch (BrokenDownloadException e) when (retry < Retries)
            {
                await PauseAsync($"retrying: {e.Message}", RetryInterval, cancellation);
            }
            catch (StepException e)
            {
                throw new StepException($"{shown}: {e.Message}");
            }
        }
    }

    public Task PostAsync(Uri url, string text, CancellationToken cancellation) => Caller.PostAsync(url, text, cancellation);

    public void Log(string text) => Caller.Log(string.Create(
        CultureInfo.InvariantCulture, $"{options.Time.GetUtcNow():MMM dd HH:mm:ss.ffffff} {Report.Hostname} INFO ztp[812]: {text}"));

    /// <summary>Rests before the next round of discovery.</summary>
    public Task WaitAsync(string reason, CancellationToken cancellation) =>
        PauseAsync($"waiting: {reason}", DiscoveryInterval, cancellation);

    /// <param name="time">How long a real switch might take.</param>
    public Task PauseAsync(string activity, TimeSpan time, CancellationToken cancellation)
    {
        Report = Report with { Activity = activity };
        return Task.Delay(TimeSpan.FromMilliseconds(Math.Max(1, time.TotalMilliseconds * options.TimeScale)), options.Time, cancellation);
    }

    private (string, string)[] Identification() =>
    [
        ("User-Agent", "NVOS-ZTP/0.1"),
        ("PRODUCT-NAME", spec.Product),
        ("SERIAL-NUMBER", spec.Serial),
        ("BASE-MAC-ADDRESS", spec.BaseMac.ToString().ToUpperInvariant()),
        ("NVOS-VERSION", $"nvos-{Report.Version}"),
    ];
}
