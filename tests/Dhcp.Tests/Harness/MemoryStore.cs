using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>A store that several servers can share, as they would a database.</summary>
internal sealed class MemoryStore : ILeaseStore
{
    private readonly Dictionary<Address, Lease> _rows = [];
    private readonly HashSet<Address> _touched = [];
    private Identifier _duid;

    /// <summary>While set, every commit throws with this text.</summary>
    public string? Failure { get; set; }

    /// <summary>An address that no commit may change.</summary>
    public Address? Frozen { get; set; }

    /// <summary>Runs at the start of each commit, as time passes while a real store writes.</summary>
    public Action? Committing { get; set; }

    public int Commits { get; private set; }

    public Lease? this[Address address] => Load().FirstOrDefault(lease => lease.Address == address);

    public IEnumerable<Lease> Load()
    {
        lock (_rows)
        {
            return [.. _rows.Values.OrderBy(lease => lease.Address)];
        }
    }

    public IReadOnlyList<LeaseRow> Commit(IReadOnlyList<LeaseChange> changes)
    {
        Committing?.Invoke();
        if (Failure is { } failure)
        {
            throw new IOException(failure);
        }

        Assert.Distinct(changes.Select(change => change.Address));
        lock (_rows)
        {
            Commits++;
            List<LeaseRow> winners = [];
            foreach (var (address, before, after) in changes)
            {
                var row = _rows.GetValueOrDefault(address);
                _touched.Add(address);
                if (row != before || address == Frozen)
                {
                    winners.Add(new(address, row));
                }
                else if (after is null)
                {
                    _rows.Remove(address);
                }
                else
                {
                    _rows[address] = after;
                }
            }

            return winners;
        }
    }

    public IReadOnlyList<LeaseRow> ReadChangesByOthers()
    {
        lock (_rows)
        {
            return [.. _touched.Select(address => new LeaseRow(address, _rows.GetValueOrDefault(address)))];
        }
    }

    public Identifier ServerDuid(Identifier proposed) => _duid = _duid.IsEmpty ? proposed : _duid;
}
