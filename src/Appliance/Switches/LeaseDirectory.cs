using System.Net;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Switches;

/// <param name="isShared">Other nodes give leases too.</param>
internal sealed class LeaseDirectory(DhcpServer dhcp, bool isShared, TimeProvider time) : ILeaseDirectory
{
    private static readonly TimeSpan FollowEvery = TimeSpan.FromMilliseconds(500);

    public static bool IsOfSwitch(Lease lease) => lease.BelongsToMac || lease.Owner is not null;

    public LeaseHolder? HolderOf(IPAddress address) =>
        dhcp.Leases.Find(Address.From(address)) is { } lease && lease.IsActive(time.GetUtcNow().ToUnixTimeSeconds())
            ? new(NvosPolicy.PortId(lease.Mac, lease.ClientId.Span), lease.Owner, IsOfSwitch(lease))
            : null;

    public Task CatchUp() => isShared ? dhcp.Leases.RefreshAsync() : Task.CompletedTask;

    /// <summary>Keeps this node's lease table close to the database, so that it rarely offers an address that is taken.</summary>
    public async Task FollowOtherNodes(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(FollowEvery, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await CatchUp().WaitAsync(stop);
        }
    }
}
