using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

internal enum CommitOutcome
{
    Durable,

    /// <summary>Another node changed one of its addresses first. The table now has that node's row.</summary>
    Refused,

    /// <summary>The store threw. The changes have been undone.</summary>
    Failed,
}

/// <summary>The changes that one reply or command waits for.</summary>
internal abstract class Transaction(List<LeaseChange> changes)
{
    public List<LeaseChange> Changes => changes;

    public CommitOutcome Outcome { get; set; }

    /// <summary>
    /// An address that the store would not give up though its row is as we thought: by the store's clock it has not lapsed.
    /// </summary>
    public Address? Contested { get; set; }

    /// <summary>Called on the writer's thread once <see cref="Outcome"/> is final.</summary>
    public abstract void Settle();
}
