using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Admin;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>This node's health, and its exchange with the others. The exchange is a durable write, so it also tests the store.</summary>
/// <param name="health">All that is known of the node's health without the exchange.</param>
internal sealed class NodeReporter(
    INodeRegistry registry, LiveSettings settings, SiteWatcher site, Func<HealthReport> health, TimeProvider time)
{
    /// <summary>/healthz needs no token, so its callers must not be able to make us sync without end.</summary>
    private static readonly TimeSpan FreshFor = TimeSpan.FromSeconds(1);

    private readonly DateTimeOffset _started = time.GetUtcNow();
    private readonly Lock _exchanging = new();
    private volatile Exchanged? _last;

    public HealthReport Health()
    {
        var (own, last) = (health(), Exchange());
        return new(
            [.. own.Problems.Append(last.Fault).OfType<string>().Distinct()],
            [.. own.Warnings, .. last.Nodes.SelectMany(node => node.Warnings)]);
    }

    public IReadOnlyList<NodeStatus> Nodes() => Exchange().Nodes;

    /// <summary>Reports regularly, for a database that other nodes read.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(NodeStatus.ReportEvery, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            Exchange();
        }
    }

    /// <summary>Covers what nodes must agree on, and leaves out what may differ, such as interfaces and addresses to listen on.</summary>
    private static string DigestOf(Settings settings)
    {
        var subnets = settings.Dhcp.SelectMany(dhcp => dhcp.Subnets)
            .Select(subnet => $"{subnet} {string.Join(' ', subnet.Pools.Concat(subnet.PrefixPools).Select(pool => pool.Range))}");
        var reserved = settings.Dhcp.SelectMany(dhcp => dhcp.Reservations.Configured)
            .Select(host => $"{host.Identifier} {string.Join(' ', host.Addresses)}");
        var rules =
            (settings.SwitchesOnly, settings.Boot, settings.Serving.CheckSource, settings.Profiles.ProvisionUnknown, settings.Profiles.Report);
        var text = string.Join('\n', subnets.Concat(reserved).Order(StringComparer.Ordinal).Append(rules.ToString()));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
    }

    private Exchanged Exchange()
    {
        // While one caller waits for a database that does not answer, the others get the last result.
        if (_last is null)
        {
            _exchanging.Enter();
        }
        else if (!_exchanging.TryEnter())
        {
            return _last;
        }

        try
        {
            return _last is { } last && time.GetElapsedTime(last.At) < FreshFor ? last : _last = ExchangeNow();
        }
        finally
        {
            _exchanging.Exit();
        }
    }

    private Exchanged ExchangeNow()
    {
        var current = settings.Current;
        var digest = _last is { } last && ReferenceEquals(last.Settings, current) ? last.Digest : DigestOf(current);
        var report = new NodeReport(current.Start.Node, ProductVersion.Text, _started, site.Current.Digest, digest, health().Problems);
        try
        {
            return new(NodeStatus.Compare(report, registry.Exchange(report)), null, time.GetTimestamp(), current, digest);
        }
        catch (FleetStoreException e)
        {
            return new(NodeStatus.Compare(report with { Problems = [e.Message] }, []), e.Message, time.GetTimestamp(), current, digest);
        }
    }

    private sealed record Exchanged(IReadOnlyList<NodeStatus> Nodes, string? Fault, long At, Settings Settings, string Digest);
}
