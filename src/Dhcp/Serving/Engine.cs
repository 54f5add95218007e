using Microsoft.Extensions.Logging;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Statistics;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>The whole server but for its sockets and threads.</summary>
internal sealed partial class Engine
{
    private readonly LeaseTable _table = new();
    private readonly ILeaseStore _store;
    private readonly ILogger _logger;
    private readonly TimeProvider _time;

    public Engine(
        DhcpServerOptions options,
        ILeaseStore store,
        IClientPolicy policy,
        IDhcpObserver observer,
        ILogger logger,
        TimeProvider time)
    {
        (_store, _logger, _time) = (store, logger, time);
        State = new(time) { IsClosed = true };
        Commits = new(_table, store);
        Responder = new(_table, policy, options);
        Statistics = new(_table, State);
        Reporter = new(Statistics, observer, logger, time);
        Dispatcher = new(_table, Commits, Responder, State, Statistics, Reporter, time);
        Leases = new(_table, Commits, Dispatcher.Settled, State, time);
    }

    public ServiceState State { get; }

    public CommitQueue Commits { get; }

    public Responder Responder { get; }

    public DhcpStatistics Statistics { get; }

    public Reporter Reporter { get; }

    public Dispatcher Dispatcher { get; }

    public LeaseBook Leases { get; }

    /// <summary>Reads the store and starts taking requests and commands.</summary>
    /// <param name="mac">What the server's DUID is made from, if it has none yet.</param>
    public void Open(MacAddress mac)
    {
        lock (_table.Gate)
        {
            var fresh = ServerIdentity.Create(mac, _time.GetUtcNow());
            Responder.Identity = new(_store.ServerDuid(fresh), fresh);
            List<Lease> misplaced = [];
            foreach (var lease in _store.Load())
            {
                _table.Put(lease.Address, lease);
                if (State.Configuration(lease.Family) is { } configuration && LeaseSanity.IsMisplaced(lease, configuration))
                {
                    misplaced.Add(lease);
                }
            }

            foreach (var leases in misplaced.GroupBy(lease => lease.Family))
            {
                Mend([.. leases], State.Configuration(leases.Key)!);
            }

            State.IsClosed = false;
        }
    }

    /// <summary>Stops taking requests and commands. What is queued for the store can still be committed and answered.</summary>
    public void Close()
    {
        lock (_table.Gate)
        {
            State.IsClosed = true;
        }
    }

    private void Mend(List<Lease> misplaced, DhcpConfiguration configuration)
    {
        List<LeaseChange> changes =
        [
            .. misplaced.Select(lease => new LeaseChange(lease.Address, lease, LeaseSanity.Mend(lease, configuration)))
                .Where(change => change.After != change.Before),
        ];
        var deleted = changes.Count(change => change.After is null);
        LogMisplaced(misplaced.Count, misplaced[0].Address, misplaced[0].SubnetId, changes.Count - deleted, deleted);
        changes.ForEach(change => Commits.Enqueue(new Pending([change], [], Dispatcher.Settled)));
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Count} stored leases, such as {Address} in subnet {SubnetId}, lie outside the subnet with their id; "
        + "{Fixed} were corrected and {Deleted} deleted, as sanity-checks.lease-checks says")]
    private partial void LogMisplaced(int count, Address address, uint subnetId, int @fixed, int deleted);
}
