using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Tests.Harness;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class LeaseBookTests
{
    private const string Subnet = "subnet4: [{id: 7, subnet: 192.0.2.0/24, pools: [{pool: 192.0.2.10-192.0.2.99}]}]";

    private static readonly Client4 A = new Client4(1).With(12, "Alpha").With(61, "a");

    private readonly Rig _rig = new(Family.V4, Subnet);

    private LeaseBook Book => _rig.Engine.Leases;

    [Fact]
    public void A_lease_is_found_by_each_of_its_keys()
    {
        var lease = Book.Find(_rig.Lease(A))!;
        _rig.Lease(new Client4(2));

        Assert.Equal([lease], Book.WithHardwareAddress(Family.V4, A.Mac.ToBytes()));
        Assert.Equal([lease], Book.WithClientId(Family.V4, "a"u8));
        Assert.Equal([lease], Book.WithHostname(Family.V4, "ALPHA"));
        Assert.Equal((2, 0), (Book.InSubnet(Family.V4, 7).Count(), Book.All(Family.V6).Count()));
    }

    [Fact]
    public void Commands_say_whether_the_row_was_there_and_are_durable()
    {
        var lease = Row("192.0.2.50");
        Assert.Equal(LeaseOutcome.Missing, _rig.Run(Book.UpdateAsync(lease, create: false)));
        Assert.Equal(LeaseOutcome.Done, _rig.Run(Book.AddAsync(lease)));
        Assert.Equal(LeaseOutcome.Exists, _rig.Run(Book.AddAsync(lease)));
        Assert.Equal(LeaseOutcome.Done, _rig.Run(Book.UpdateAsync(lease with { Hostname = "new" }, create: false)));
        Assert.Equal("new", _rig.Store[lease.Address]!.Hostname);
        Assert.Equal(LeaseOutcome.Done, _rig.Run(Book.DeleteAsync(lease.Address)));
        Assert.Equal(LeaseOutcome.Missing, _rig.Run(Book.DeleteAsync(lease.Address)));
        Assert.Empty(_rig.Store.Load());
    }

    [Fact]
    public void Many_rows_are_stored_at_once_listed_in_order_and_wiped_by_subnet()
    {
        var first = Row("10.0.0.0");
        Lease[] rows =
            [.. Enumerable.Range(0, 5000).Select(i => first with { Address = first.Address.Plus((uint)i * 37), SubnetId = (uint)i % 2 })];
        var import = Book.PutAllAsync([.. Enumerable.Reverse(rows), Row("2001:db8::1"), Row("255.255.255.255")]);
        _rig.Run(import.ContinueWith(task => task.IsCompletedSuccessfully, TaskScheduler.Default));

        Assert.Equal(1, _rig.Store.Commits);
        Assert.Equal(rows, Book.All(Family.V4).SkipLast(1));
        Assert.Equal(rows[2501..2511], Book.All(Family.V4, after: rows[2500].Address).Take(10));
        Assert.Equal(2500, _rig.Run(Book.WipeAsync(Family.V4, 1)));
        Assert.Equal(2501, _rig.Run(Book.WipeAsync(Family.V4, null)));
        Assert.Equal([Row("2001:db8::1")], _rig.Store.Load());
    }

    [Fact]
    public void The_timers_reclaim_an_expired_lease_and_delete_it_an_hour_later()
    {
        var address = _rig.Lease(A);
        using var reclaimer = new Reclaimer(Family.V4, Book, _rig.Time);
        reclaimer.Follow(_rig.Engine.State.Configuration(Family.V4)!.Expiry);

        _rig.Advance(7199);
        _rig.Settle();
        Assert.Equal(LeaseState.Leased, _rig.Store[address]!.State);
        _rig.Advance(11);
        _rig.Settle();
        Assert.Equal((LeaseState.Reclaimed, DhcpEventKind.Expired), (_rig.Store[address]!.State, _rig.Events[^1].Kind));
        _rig.Advance(3625);
        _rig.Settle();
        Assert.Null(_rig.Store[address]);
    }

    [Theory]
    [InlineData("warn", new uint[] { 1, 1 })]
    [InlineData("fix", new uint[] { 1, 7 })]
    [InlineData("fix-del", new uint[] { 7 })]
    [InlineData("del", new uint[0])]
    public void Stored_leases_in_the_wrong_subnet_are_mended_as_configured(string checks, uint[] ids)
    {
        var store = new MemoryStore();
        Lease[] rows = [Row("10.0.0.1"), Row("192.0.2.50")];
        store.Commit([.. rows.Select(row => new LeaseChange(row.Address, null, row with { SubnetId = 1 }))]);

        new Rig(Family.V4, $"sanity-checks: {{lease-checks: {checks}}}\n{Subnet}", store: store).Settle();

        Assert.Equal(ids, store.Load().Select(lease => lease.SubnetId));
    }

    [Fact]
    public void Statistics_go_by_the_names_of_Kea_and_can_be_reset()
    {
        var statistics = _rig.Engine.Statistics;
        _rig.Ask(A.Decline(_rig.Lease(A)));
        _rig.Lease(A);
        _rig.Ask(Rig.ArrivalOf(A.Discover()), [1, 2, 3]);
        (string, Int128)[] expected =
        [
            ("pkt4-received", 6), ("pkt4-discover-received", 2), ("pkt4-parse-failed", 1),
            ("pkt4-sent", 4), ("pkt4-ack-sent", 2), ("pkt4-nak-sent", 0),
            ("subnet[7].total-addresses", 90), ("subnet[7].assigned-addresses", 2),
            ("subnet[7].cumulative-assigned-addresses", 2), ("declined-addresses", 1),
        ];

        Assert.Equal(expected, expected.Select(pair => (pair.Item1, statistics.Snapshot(Family.V4)[pair.Item1])));
        Assert.Equal((1, 1), (statistics.Usage(Family.V4)[0].Assigned, statistics.Drops(Family.V4)[DropReason.Malformed]));
        statistics.Reset(Family.V4, "pkt4-sent", "nonsense");
        Assert.Equal((0, 4), (statistics.Snapshot(Family.V4)["pkt4-sent"], statistics.Totals(Family.V4)["pkt4-sent"]));
    }

    [Fact]
    public void A_lease_outside_the_pools_is_assigned_but_does_not_fill_them()
    {
        _rig.Lease(A);
        _rig.Run(Book.AddAsync(Row("192.0.2.9")));
        var usage = Assert.Single(_rig.Engine.Statistics.Usage(Family.V4));
        Assert.Equal((2, 1), (usage.Assigned, usage.InPools));
    }

    [Fact]
    public void A_disabled_service_is_silent_for_its_period()
    {
        _rig.Engine.State.Disable(Family.V4, TimeSpan.FromSeconds(10));
        Assert.Null(_rig.Ask(A.Discover()));
        _rig.Advance(10);
        Assert.NotNull(_rig.Ask(A.Discover()));
    }

    private static Lease Row(string address) =>
        new() { Address = Ip(address), SubnetId = 7, LastTransaction = int.MaxValue, ValidLifetime = 60 };
}
