using System.Collections.Concurrent;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>Changes on their way to the store, with all that follows once they are durable.</summary>
/// <param name="settled">Takes it back to the packet thread, so that events and replies keep their order.</param>
internal sealed class Pending(List<LeaseChange> changes, List<DhcpEvent> events, ConcurrentQueue<Pending> settled)
    : Transaction(changes)
{
    public List<DhcpEvent> Events => events;

    /// <summary>The answer that waits, when a request caused the changes.</summary>
    public Answer? Answer { get; init; }

    /// <summary>Completed after the events, when a command waits.</summary>
    public TaskCompletionSource? Completion { get; set; }

    public override void Settle() => settled.Enqueue(this);
}
