using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class AllocationTests
{
    private static readonly Client4 Eth0 = new Client4(1).With(61, "same").With(77, "leaf");
    private static readonly Client4 Eth1 = new Client4(2).With(61, "same").With(77, "leaf");
    private static readonly Client4 Laptop = new(3);
    private static readonly Client4 Printer = new(4);

    [Fact]
    public void Clients_that_boot_together_are_offered_different_addresses_until_the_holds_end()
    {
        var rig = Pool("192.0.2.10-192.0.2.11");
        var offer = rig.Ask(Laptop.Discover())!;

        Assert.Equal(offer.YourAddress, rig.Ask(Laptop.Discover())!.YourAddress);
        Assert.NotEqual(offer.YourAddress, rig.Ask(Printer.Discover())!.YourAddress);
        Assert.Null(rig.Ask(Eth0.Discover()));
        Assert.Equal(MessageType4.Nak, rig.Ask(Eth0.Select(offer))!.Type);
        rig.Advance(16);
        Assert.Equal(offer.YourAddress, rig.Lease(Eth0));
    }

    [Fact]
    public void A_lease_that_belongs_to_a_MAC_keeps_its_address_and_owner_whatever_the_client_id()
    {
        var rig = Pool("192.0.2.10-192.0.2.99");
        var address = rig.Lease(Eth0);

        Assert.NotEqual(address, rig.Lease(Eth1));
        Assert.Equal(address, rig.Lease(Eth0.With(61, "other")));
        Assert.Equal(address, rig.Lease(new Client4(1)));
        Assert.Equal(address, rig.Lease(new Client4(1).With(61, "plain")));
        Assert.Equal("leaf", rig.Store[address]!.Owner);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_switch_that_was_gone_for_a_year_gets_its_address_back_after_a_restart(bool released)
    {
        var rig = Pool("192.0.2.10-192.0.2.11");
        var address = rig.Lease(Eth0);
        rig.Lease(Laptop);
        Assert.Null(released ? rig.Ask(Eth0.Release(address)) : null);
        rig.Advance(365 * 86400);
        rig.Run(rig.Engine.Leases.ReclaimAsync(Family.V4, remove: false));
        rig.Run(rig.Engine.Leases.FlushAsync(Family.V4, TimeSpan.FromHours(1)));

        var restarted = new Rig(Family.V4, Subnet("192.0.2.10-192.0.2.11"), new SwitchPolicy(), rig.Store, time: rig.Time);

        Assert.NotEqual(address, restarted.Lease(Printer));
        Assert.Equal(address, restarted.Lease(Eth0));
    }

    [Fact]
    public void Unused_addresses_go_first_then_lapsed_ones_and_last_those_that_belong_to_a_MAC()
    {
        var rig = Pool("192.0.2.10-192.0.2.12");
        var (remembered, lapsed) = (rig.Lease(Eth0), rig.Lease(Laptop));
        rig.Advance(7200);

        Assert.Equal(
            [Ip("192.0.2.12"), lapsed, remembered],
            [rig.Lease(new Client4(10)), rig.Lease(new Client4(11)), rig.Lease(new Client4(12))]);
        Assert.Equal(2, rig.Events.Count(happened => happened.Kind == DhcpEventKind.Expired));
    }

    [Fact]
    public void A_client_moves_to_an_address_that_is_newly_reserved_for_it_as_soon_as_that_is_free()
    {
        var rig = Pool("192.0.2.10-192.0.2.99");
        var (old, wanted) = (rig.Lease(Laptop), rig.Lease(Printer));
        rig.Configure(
            Family.V4, Subnet("192.0.2.10-192.0.2.99", $"reservations: [{{hw-address: '{Laptop.Mac}', ip-address: {wanted}}}]"));

        Assert.Equal(MessageType4.Ack, rig.Ask(Laptop.Renew(old))!.Type);
        Assert.Equal(MessageType4.Nak, rig.Ask(Printer.Renew(wanted))!.Type);
        Assert.NotEqual(wanted, rig.Lease(Printer));
        Assert.Equal(MessageType4.Nak, rig.Ask(Laptop.Renew(old))!.Type);
        Assert.Equal(wanted, rig.Lease(Laptop));
        Assert.Null(rig.Store[old]);
    }

    [Fact]
    public void A_fixed_address_goes_to_the_first_port_to_ask_and_the_ports_never_swap()
    {
        var rig = Pool("192.0.2.10-192.0.2.99", new() { Fixed = Ip("192.0.2.10"), Hostname = "Leaf-01" });
        Assert.Equal(Ip("192.0.2.11"), rig.Lease(Laptop));
        var (first, second) = (rig.Ask(Eth0.Discover())!, rig.Ask(Eth1.Discover())!);

        Assert.Equal((Ip("192.0.2.10"), "Leaf-01", "Leaf-01"), (first.YourAddress, first.Options.Text(12), second.Options.Text(12)));
        Assert.All(
            [Eth1.Select(second), Eth0.Select(first), Eth1.Renew(second.YourAddress)],
            m => Assert.Equal(MessageType4.Ack, rig.Ask(m)!.Type));
        rig.Advance(86400);
        Assert.Equal([second.YourAddress, first.YourAddress], [rig.Lease(Eth1), rig.Lease(Eth0)]);
    }

    [Fact]
    public void A_fixed_address_on_another_link_is_ignored() =>
        Assert.Equal(Ip("192.0.2.10"), Pool("192.0.2.10-192.0.2.99", new() { Fixed = Ip("10.0.0.1") }).Lease(Eth0));

    [Fact]
    public void A_declined_address_is_out_of_use_for_its_probation()
    {
        var rig = Pool("192.0.2.10-192.0.2.10");
        var address = rig.Lease(Eth0);
        rig.Ask(Eth0.Decline(address));

        Assert.Equal((LeaseState.Declined, true), (rig.Store[address]!.State, rig.Store[address]!.HardwareAddress.IsEmpty));
        rig.Advance(86399);
        Assert.Null(rig.Ask(Eth0.Discover()));
        rig.Advance(1);
        Assert.Equal(address, rig.Lease(Laptop));
        Assert.Contains(rig.Events, happened => happened.Kind == DhcpEventKind.Recovered);
    }

    [Fact]
    public void Our_address_and_those_of_the_network_itself_are_never_given_out()
    {
        var rig = new Rig(Family.V4, "subnet4: [{subnet: 192.0.2.0/30, pools: [{pool: 192.0.2.0/30}]}]");
        Assert.Equal(Ip("192.0.2.2"), rig.Lease(Laptop));
        Assert.Null(rig.Ask(Printer.Discover()));
    }

    [Fact]
    public void Every_address_of_a_pool_is_found_wherever_the_search_starts_and_the_gaps_lie()
    {
        var rig = new Rig(
            Family.V4,
            "subnet4: [{subnet: 10.1.0.0/16, pools: [{pool: 10.1.0.63-10.1.4.38}]}]",
            options: new() { AllocationOffset = 0.5 });
        var clients = Enumerable.Range(0, 1000).Select(number => new Client4(number, "10.1.0.1")).ToList();
        var addresses = clients.ConvertAll(rig.Lease);
        int[] leaving = [0, 64, 499, 500, 999];
        Assert.Equal((Ip("10.1.0.63").Plus(500), 1000), (addresses[0], addresses.Distinct().Count()));
        Assert.Null(rig.Ask(new Client4(5000, "10.1.0.1").Discover()));

        Array.ForEach(leaving, number => rig.Ask(clients[number].Release(addresses[number])));

        Assert.Equal(
            leaving.Select(number => addresses[number]).Order(),
            leaving.Select(number => rig.Lease(new Client4(5000 + number, "10.1.0.1"))).Order());
    }

    [Fact]
    public void The_table_stops_growing_at_its_limit()
    {
        var rig = new Rig(Family.V4, Subnet("192.0.2.10-192.0.2.99"), options: new() { MaxLeases = 1 });
        var address = rig.Lease(Laptop);

        Assert.Null(rig.Ask(Printer.Discover()));
        Assert.Equal(MessageType4.Nak, rig.Ask(Printer.Select(Ip("192.0.2.50")))!.Type);
        Assert.Equal(address, rig.Lease(Laptop));
    }

    [Fact]
    public void An_address_is_offered_only_after_its_probe_and_others_are_served_meanwhile()
    {
        var rig = Pool("192.0.2.10-192.0.2.99");
        rig.Lease(Printer);
        rig.Configure(Family.V4, $"hooks-libraries: [{{library: libdhcp_ping_check.so}}]\n{Subnet("192.0.2.10-192.0.2.99")}");

        Assert.Null(rig.Ask(Laptop.Discover()));
        Assert.Equal(MessageType4.Offer, rig.Ask(Printer.Discover())!.Type);
        rig.Engine.Dispatcher.Probed(rig.Probes[0], "somebody answered");
        rig.Settle();
        rig.Engine.Dispatcher.Probed(rig.Probes[1], null);
        rig.Settle();

        Assert.Equal(LeaseState.Declined, rig.Store[Ip("192.0.2.11")]!.State);
        Assert.Equal(Ip("192.0.2.12"), V4(rig.Replies[^1].Payload).YourAddress);
    }

    private static string Subnet(string pool, string more = "") =>
        $"subnet4: [{{subnet: 192.0.2.0/24, pools: [{{pool: {pool}}}], {more}}}]";

    private static Rig Pool(string pool, SwitchPolicy? policy = null) => new(Family.V4, Subnet(pool), policy ?? new SwitchPolicy());
}
