using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>
/// Changes take effect in the table at once, so that the next request sees them, and are stored in batches. Whatever the
/// store does not take is undone. <see cref="CommitWaiting"/> is for one thread at a time.
/// </summary>
internal sealed class CommitQueue(LeaseTable table, ILeaseStore store)
{
    /// <summary>How many replies may wait for the store, besides those in the batch that is being written.</summary>
    public const int Capacity = 8192;

    private readonly Dictionary<Address, int> _positions = [];
    private readonly List<LeaseChange> _merged = [];
    private List<Transaction> _waiting = [];
    private List<Transaction> _batch = [];
    private TaskCompletionSource? _refresh;
    private volatile string? _failure;

    /// <summary>Raised when there is something to do where there was nothing.</summary>
    public event Action? WorkArrived;

    /// <summary>Why the last use of the store failed; null if it did not.</summary>
    public string? Failure => _failure;

    /// <summary>Hold the table's gate.</summary>
    public bool IsFull => _waiting.Count >= Capacity;

    /// <summary>Hold the table's gate, from before the rows in <see cref="LeaseChange.Before"/> were read.</summary>
    public void Enqueue(Transaction transaction)
    {
        foreach (var change in CollectionsMarshal.AsSpan(transaction.Changes))
        {
            table.Put(change.Address, change.After);
        }

        _waiting.Add(transaction);
        if (_waiting.Count == 1)
        {
            WorkArrived?.Invoke();
        }
    }

    /// <summary>Has the next commit begin by reading what other nodes changed.</summary>
    /// <returns>A task that ends when that has been tried.</returns>
    public Task RefreshAsync()
    {
        lock (table.Gate)
        {
            _refresh ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            WorkArrived?.Invoke();
            return _refresh.Task;
        }
    }

    /// <summary>Stores all that is waiting in one batch and settles it.</summary>
    /// <returns>How many transactions were settled.</returns>
    public int CommitWaiting()
    {
        TaskCompletionSource? refresh;
        lock (table.Gate)
        {
            (refresh, _refresh) = (_refresh, null);
        }

        try
        {
            // Notices from other nodes may have been lost while the store was out of reach.
            if (refresh is not null || _failure is not null)
            {
                Refresh();
            }

            lock (table.Gate)
            {
                (_batch, _waiting) = (_waiting, _batch);
            }

            Merge();
            if (_merged.Count > 0 || _failure is not null)
            {
                Yield(store.Commit(_merged));
                _failure = null;
            }
        }
        catch (Exception e)
        {
            _failure = e.Message;
            Undo();
        }

        refresh?.SetResult();
        var settled = _batch.Count;
        _batch.ForEach(transaction => transaction.Settle());
        _batch.Clear();
        _merged.Clear();
        return settled;
    }

    private void Refresh()
    {
        var rows = store.ReadChangesByOthers();
        lock (table.Gate)
        {
            // A row that we knew already must not cancel what was built on it since.
            var known = _waiting.SelectMany(transaction => transaction.Changes).DistinctBy(change => change.Address)
                .ToDictionary(change => change.Address, change => change.Before);
            Yield([.. rows.Where(row => !known.TryGetValue(row.Address, out var before) || before != row.Lease)]);
        }
    }

    private void Merge()
    {
        _positions.Clear();
        foreach (var transaction in _batch)
        {
            foreach (var change in CollectionsMarshal.AsSpan(transaction.Changes))
            {
                if (_positions.TryAdd(change.Address, _merged.Count))
                {
                    _merged.Add(change);
                }
                else
                {
                    var position = _positions[change.Address];
                    _merged[position] = _merged[position] with { After = change.After };
                }
            }
        }
    }

    /// <summary>Takes other nodes' rows, and refuses every transaction that counted on what they replace.</summary>
    private void Yield(IReadOnlyList<LeaseRow> winners)
    {
        if (winners.Count == 0)
        {
            return;
        }

        var rows = winners.ToLookup(row => row.Address, row => row.Lease);
        lock (table.Gate)
        {
            foreach (var transaction in _batch.Concat(_waiting))
            {
                foreach (var lost in transaction.Changes.FindAll(change => rows.Contains(change.Address)))
                {
                    transaction.Changes.Remove(lost);
                    transaction.Outcome = CommitOutcome.Refused;
                    transaction.Contested = rows[lost.Address].Contains(lost.Before) ? lost.Address : transaction.Contested;
                }
            }

            foreach (var (address, lease) in winners)
            {
                table.Put(address, lease);
            }
        }
    }

    // Later transactions were decided on top of the failed ones, so they go too, newest first.
    private void Undo()
    {
        lock (table.Gate)
        {
            _batch.AddRange(_waiting);
            _waiting.Clear();
            foreach (var transaction in Enumerable.Reverse(_batch))
            {
                transaction.Outcome = CommitOutcome.Failed;
                foreach (var change in Enumerable.Reverse(transaction.Changes))
                {
                    table.Put(change.Address, change.Before);
                }
            }
        }
    }
}
