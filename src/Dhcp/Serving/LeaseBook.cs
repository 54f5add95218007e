using System.Collections.Concurrent;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Serving;

public enum LeaseOutcome
{
    Done,

    /// <summary>The address has a row already.</summary>
    Exists,

    /// <summary>The address has no row.</summary>
    Missing,
}

/// <summary>A change could not be made durable, and has been undone.</summary>
public sealed class LeaseStoreException(string message) : Exception(message);

/// <summary>
/// The operator's view of the leases, for any thread. Queries give every row, declined and reclaimed ones too. Each change is
/// durable when its task ends, or throws <see cref="LeaseStoreException"/>. Work on many rows is done in short turns, so
/// DHCP goes on meanwhile.
/// </summary>
public sealed class LeaseBook
{
    /// <summary>About how many rows, or pages passed over, make one turn.</summary>
    private const int Turn = 1024;

    /// <summary>How often a command is tried while other nodes keep changing its address.</summary>
    private const int MaxAttempts = 3;

    private readonly LeaseTable _table;
    private readonly CommitQueue _commits;
    private readonly ConcurrentQueue<Pending> _settled;
    private readonly ServiceState _state;
    private readonly TimeProvider _time;

    internal LeaseBook(
        LeaseTable table, CommitQueue commits, ConcurrentQueue<Pending> settled, ServiceState state, TimeProvider time) =>
        (_table, _commits, _settled, _state, _time) = (table, commits, settled, state, time);

    /// <summary>The rows of both families.</summary>
    public int Count => _table.Count;

    public Lease? Find(Address address)
    {
        lock (_table.Gate)
        {
            return _table.Find(address);
        }
    }

    public IReadOnlyList<Lease> WithHardwareAddress(Family family, ReadOnlySpan<byte> address) =>
        Lookup(_table.ByHardware, family, address);

    /// <param name="id">Option 61, or the DUID.</param>
    public IReadOnlyList<Lease> WithClientId(Family family, ReadOnlySpan<byte> id) => Lookup(_table.ByClientId, family, id);

    public IEnumerable<Lease> WithHostname(Family family, string hostname) =>
        All(family).Where(lease => lease.Hostname.Equals(hostname, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<Lease> InSubnet(Family family, uint subnetId) => All(family).Where(lease => lease.SubnetId == subnetId);

    /// <summary>The rows in order of address, read as they are enumerated.</summary>
    /// <param name="after">Start after this address, which need not have a row.</param>
    public IEnumerable<Lease> All(Family family, Address? after = null)
    {
        for (Address? next = after ?? new(family, 0); next is { } start;)
        {
            List<Lease> rows;
            lock (_table.Gate)
            {
                rows = ReadTurn(start, _ => true, out next);
            }

            foreach (var row in rows.Where(row => after is null || row.Address > after.Value))
            {
                yield return row;
            }
        }
    }

    /// <summary>Adds a lease unless its address has a row other than a reclaimed one.</summary>
    public Task<LeaseOutcome> AddAsync(Lease lease) => ChangeAsync(
        lease.Address, lease, before => before is { State: not LeaseState.Reclaimed } ? LeaseOutcome.Exists : LeaseOutcome.Done);

    /// <param name="create">Add it if its address has no row.</param>
    public Task<LeaseOutcome> UpdateAsync(Lease lease, bool create) =>
        ChangeAsync(lease.Address, lease, before => before is null && !create ? LeaseOutcome.Missing : LeaseOutcome.Done);

    public Task<LeaseOutcome> DeleteAsync(Address address) =>
        ChangeAsync(address, null, before => before is null ? LeaseOutcome.Missing : LeaseOutcome.Done);

    /// <summary>
    /// Adds or replaces all the leases in one transaction of the store. Requests wait while they are put in the table.
    /// </summary>
    public async Task PutAllAsync(IReadOnlyList<Lease> leases)
    {
        Task<int> stored;
        lock (_table.Gate)
        {
            var changes = leases.Select(lease => new LeaseChange(lease.Address, _table.Find(lease.Address), lease));
            stored = StoreAsync([new([.. changes], [], _settled)]);
        }

        if (await stored.ConfigureAwait(false) == 0)
        {
            throw new LeaseStoreException(
                "Another node has some of these addresses, and they were left as they are. The rest were stored.");
        }
    }

    /// <summary>Deletes the rows of a subnet, or of the whole family, and says how many.</summary>
    public Task<int> WipeAsync(Family family, uint? subnetId) =>
        SweepAsync(family, _ => true, row => subnetId is null || row.SubnetId == subnetId ? Change(row.Address, row, null) : null);

    /// <summary>Ends the leases and probations that have run out, and says how many.</summary>
    /// <param name="remove">
    /// Delete them rather than keep them for their clients. Those that belong to a MAC are kept all the same.
    /// </param>
    public Task<int> ReclaimAsync(Family family, bool remove)
    {
        var time = _time.GetUtcNow();
        var now = time.ToUnixTimeSeconds();
        return SweepAsync(family, page => page.HasExpired(now), row =>
        {
            if (row.State == LeaseState.Reclaimed || row.Expires > now)
            {
                return null;
            }

            var isDeclined = row.State == LeaseState.Declined;
            var after = isDeclined || (remove && !row.BelongsToMac)
                ? null
                : row with { State = LeaseState.Reclaimed, Hostname = "", FqdnForward = false, FqdnReverse = false };
            var kind = isDeclined ? DhcpEventKind.Recovered : DhcpEventKind.Expired;
            return Change(row.Address, row, after, new(kind, family, time) { Lease = row });
        });
    }

    /// <summary>Takes in what other nodes have changed. Calls that overlap share one reading. It never throws.</summary>
    public Task RefreshAsync()
    {
        lock (_table.Gate)
        {
            return _state.IsClosed ? Task.CompletedTask : _commits.RefreshAsync();
        }
    }

    /// <summary>Deletes the reclaimed rows that have been kept long enough.</summary>
    internal Task<int> FlushAsync(Family family, TimeSpan hold)
    {
        var limit = _time.GetUtcNow().ToUnixTimeSeconds() - (long)hold.TotalSeconds;
        return SweepAsync(
            family,
            page => page.HasReclaimed,
            row => row is { State: LeaseState.Reclaimed, BelongsToMac: false } && row.Expires <= limit
                ? Change(row.Address, row, null)
                : null);
    }

    private Pending Change(Address address, Lease? before, Lease? after, DhcpEvent? happened = null) =>
        new([new(address, before, after)], happened is null ? [] : [happened], _settled);

    private List<Lease> Lookup(LeaseIndex index, Family family, ReadOnlySpan<byte> key)
    {
        Lease[] found;
        lock (_table.Gate)
        {
            found = [.. index.Find(new(key))];
        }

        return [.. found.Where(lease => lease.Family == family).OrderBy(lease => lease.Address)];
    }

    private List<Lease> ReadTurn(Address start, Func<LeasePage, bool> isWanted, out Address? next)
    {
        List<Lease> rows = [];
        var pages = 0;
        foreach (var page in _table.Pages(new(start, new(start.Family, UInt128.MaxValue))))
        {
            if (rows.Count >= Turn || ++pages > Turn)
            {
                next = page.First;
                return rows;
            }

            rows.AddRange(isWanted(page) ? page.Rows : []);
        }

        next = null;
        return rows;
    }

    private async Task<LeaseOutcome> ChangeAsync(Address address, Lease? after, Func<Lease?, LeaseOutcome> judge)
    {
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            Task<int> stored;
            Lease? before;
            lock (_table.Gate)
            {
                before = _table.Find(address);
                if (judge(before) is not LeaseOutcome.Done and var refusal)
                {
                    return refusal;
                }

                stored = StoreAsync([Change(address, before, after)]);
            }

            if (await stored.ConfigureAwait(false) == 1)
            {
                lock (_table.Gate)
                {
                    if (after is { State: LeaseState.Leased } && before is not { State: LeaseState.Leased })
                    {
                        _table.TallyOf(after).Granted++;
                    }
                }

                return LeaseOutcome.Done;
            }
        }

        throw new LeaseStoreException(
            $"The database did not accept the change to {address}: another node has the address. Try again.");
    }

    private async Task<int> SweepAsync(Family family, Func<LeasePage, bool> isWanted, Func<Lease, Pending?> change)
    {
        var count = 0;
        for (Address? next = new(family, 0); next is { } start;)
        {
            Task<int> stored;
            lock (_table.Gate)
            {
                stored = StoreAsync([.. ReadTurn(start, isWanted, out next).Select(change).OfType<Pending>()]);
            }

            // Yielding even when nothing was stored lets the packet thread have the gate between turns.
            count += await stored.ConfigureAwait(next is null ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding);
        }

        return count;
    }

    /// <summary>Queues the changes before it returns, so call it with the gate held. Says how many became durable.</summary>
    private async Task<int> StoreAsync(List<Pending> changes)
    {
        if (changes is not [.., var last])
        {
            return 0;
        }

        if (_state.IsClosed)
        {
            throw new LeaseStoreException("The lease was not changed: the DHCP server is not running.");
        }

        last.Completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
        changes.ForEach(_commits.Enqueue);
        await last.Completion.Task.ConfigureAwait(false);
        return last.Outcome == CommitOutcome.Failed
            ? throw new LeaseStoreException($"The lease was not changed: {_commits.Failure ?? "the database failed for a moment"}")
            : changes.Count(change => change.Outcome == CommitOutcome.Durable);
    }
}
