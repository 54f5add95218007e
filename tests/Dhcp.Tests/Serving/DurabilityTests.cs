using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class DurabilityTests
{
    private const string Subnet = "subnet4: [{subnet: 192.0.2.0/24, pools: [{pool: 192.0.2.10-192.0.2.99}]}]";

    private static readonly Address First = Ip("192.0.2.10");
    private static readonly Client4 A = new(1);
    private static readonly Client4 B = new(2);

    private readonly Rig _rig = new(Family.V4, Subnet);

    [Fact]
    public void No_ACK_leaves_before_the_commit_and_one_commit_serves_all_that_wait()
    {
        _rig.Receive(A.Select(First));
        _rig.Receive(A.Select(First));
        _rig.Receive(B.Select(First.Plus(1)));
        _rig.Work();
        Assert.Equal((0, 0), (_rig.Replies.Count, _rig.Events.Count));

        _rig.Settle();

        Assert.Equal((3, 1, 2), (_rig.Replies.Count, _rig.Store.Commits, _rig.Store.Load().Count()));
    }

    [Fact]
    public void A_failed_commit_undoes_all_that_was_built_on_it_and_service_resumes_by_itself()
    {
        _rig.Lease(A);
        var stored = _rig.Store.Load();
        _rig.Store.Failure = "disk full";
        _rig.Store.Committing = () =>
        {
            _rig.Store.Committing = null;
            _rig.Receive(B.Select(First));
            _rig.Work();
        };

        Assert.Null(_rig.Ask(A.Release(First)));
        Assert.Equal(stored, _rig.Engine.Leases.All(Family.V4));
        Assert.Equal(
            ("disk full", DropReason.StoreFailed, B.Mac),
            (_rig.Engine.Commits.Failure, _rig.LastUnanswered.Reason, _rig.LastUnanswered.Mac));
        Assert.Throws<LeaseStoreException>(() => _rig.Run(_rig.Engine.Leases.DeleteAsync(First)));

        _rig.Store.Failure = null;
        _rig.Settle();
        Assert.Null(_rig.Engine.Commits.Failure);
        Assert.Equal(First.Plus(1), _rig.Lease(B));
    }

    [Fact]
    public void A_node_that_loses_an_address_to_another_says_NAK_and_learns_the_winner()
    {
        var other = new Rig(Family.V4, Subnet, store: _rig.Store);
        var offer = _rig.Ask(A.Discover())!;
        Assert.Equal(offer.YourAddress, other.Lease(B));

        Assert.Equal(MessageType4.Nak, _rig.Ask(A.Select(offer))!.Type);
        Assert.Equal(B.Mac, _rig.Engine.Leases.Find(First)!.Mac);
        Assert.Equal(First.Plus(1), _rig.Lease(A));
    }

    [Fact]
    public void A_node_renews_what_another_granted_and_a_refresh_shows_the_rest()
    {
        var other = new Rig(Family.V4, Subnet, store: _rig.Store);
        var (renewed, unseen) = (other.Lease(A), other.Lease(B));

        Assert.Equal(MessageType4.Ack, _rig.Ask(A.Renew(renewed))!.Type);
        Assert.Null(_rig.Engine.Leases.Find(unseen));
        var refresh = _rig.Engine.Leases.RefreshAsync();
        _rig.Settle();
        Assert.True(refresh.IsCompletedSuccessfully);
        Assert.Equal(B.Mac, _rig.Engine.Leases.Find(unseen)!.Mac);
    }

    [Fact]
    public void An_address_that_the_store_will_not_give_up_is_passed_over()
    {
        _rig.Store.Frozen = First;
        Assert.Equal(MessageType4.Nak, _rig.Ask(A.Select(First))!.Type);
        Assert.Equal(First.Plus(1), _rig.Lease(A));
    }

    [Fact]
    public void Under_overload_the_oldest_DISCOVER_is_dropped_and_a_REQUEST_goes_ahead()
    {
        for (var number = 0; number <= Inbox.Capacity; number++)
        {
            _rig.Receive(new Client4(100 + number).Discover());
        }

        _rig.Receive(A.Select(First));
        Assert.Equal((DropReason.Overload, new Client4(100).Mac), (_rig.LastUnanswered.Reason, _rig.LastUnanswered.Mac));

        _rig.Settle();

        Assert.Equal(A.Mac, _rig.Store[First]!.Mac);
        Assert.Equal(Reporter.UnansweredKept, _rig.Engine.Reporter.Unanswered.Count);
    }
}
