using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

internal readonly record struct Sample(Int128 Value, DateTimeOffset Time);

/// <summary>How many samples of a statistic are kept: a number of them, or those of a span of time.</summary>
internal readonly record struct SampleLimit(int Count, TimeSpan? Age = null)
{
    /// <summary>No limit keeps more than this.</summary>
    public const int MaxCount = 1000;
}

/// <summary>
/// The server's counters with Kea's lists of samples. A sample is taken when a counter is read and has changed, so that
/// the packet path only ever adds to a number. A null name stands for all statistics.
/// </summary>
internal sealed class StatisticHistory(DhcpServer server, Family family, AuditLog audit, TimeProvider time)
{
    private readonly Lock _lock = new();
    private Dictionary<string, Series> _series = [];
    private SampleLimit _default = new(20);

    /// <summary>The samples of each, newest first. An unknown name gives nothing.</summary>
    public List<(string Name, Sample[] Samples)> Read(string? name)
    {
        lock (_lock)
        {
            return [.. Chosen(name).Where(pair => !pair.Value.IsRemoved).OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => (pair.Key, pair.Value.Samples.ToArray()))];
        }
    }

    /// <param name="remove">It is also left out of answers until it next changes.</param>
    public void Reset(string? name, bool remove, string who) => Change(name, who, remove ? "removed" : "reset", chosen =>
    {
        // A count of what the lease table holds would be wrong for good after a reset, so only a command that names it does that.
        chosen.RemoveAll(pair => name is null && IsLevel(pair.Key));
        server.Statistics.Reset(family, chosen.Select(pair => pair.Key));
        foreach (var (_, series) in chosen)
        {
            series.Samples.Clear();
            series.IsRemoved = remove;
        }
    });

    public void Limit(string? name, SampleLimit limit, string who) => Change(name, who, "limited the samples of", chosen =>
    {
        chosen.ForEach(pair => pair.Value.Limit = limit);
        _default = name is null ? limit : _default;
    });

    private static bool IsLevel(string name) => name.Split('.')[^1].Split('-')[0] is "total" or "assigned" or "declined";

    private void Change(string? name, string who, string verb, Action<List<KeyValuePair<string, Series>>> change)
    {
        lock (_lock)
        {
            var chosen = Chosen(name).Where(pair => !pair.Value.IsRemoved).ToList();
            if (name is not null && chosen.Count == 0)
            {
                throw ApiException.BadRequest($"No {Printable.Quote(name)} statistic found");
            }

            change(chosen);
            TakeSamples();
        }

        audit.Admin(who, $"{verb} {(name is null ? "all" : $"'{name}' of the")} DHCPv{(int)family} statistics");
    }

    private IEnumerable<KeyValuePair<string, Series>> Chosen(string? name)
    {
        TakeSamples();
        return _series.Where(pair => pair.Key == (name ?? pair.Key));
    }

    private void TakeSamples()
    {
        var now = time.GetLocalNow();
        _series = server.Statistics.Snapshot(family).ToDictionary(
            counter => counter.Key,
            counter => (_series.GetValueOrDefault(counter.Key) ?? new() { Limit = _default }).With(new(counter.Value, now)));
    }

    private sealed class Series
    {
        public List<Sample> Samples { get; } = [];

        public SampleLimit Limit { get; set; }

        public bool IsRemoved { get; set; }

        public Series With(Sample latest)
        {
            if (Samples.Count == 0 || Samples[0].Value != latest.Value)
            {
                IsRemoved &= Samples.Count == 0;
                Samples.Insert(0, latest);
            }

            while (Samples.Count > 1 && (Samples.Count > Limit.Count || latest.Time - Samples[^1].Time > Limit.Age))
            {
                Samples.RemoveAt(Samples.Count - 1);
            }

            return this;
        }
    }
}
