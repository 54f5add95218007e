using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class Reply4Tests
{
    private const string Subnets = """
        subnet4:
          - {subnet: 192.0.2.0/24, pools: [{pool: 192.0.2.10-192.0.2.99}], option-data: [{name: boot-file-name, data: pxe}]}
          - {subnet: 10.1.0.0/24, pools: [{pool: 10.1.0.10-10.1.0.99}], boot-file-name: pxe,
              option-data: [{name: routers, data: 10.1.0.1}]}
          - {subnet: 10.2.0.0/24, pools: [{pool: 10.2.0.10-10.2.0.99}]}
          - {subnet: 10.3.0.0/24, pools: [{pool: 10.3.0.10-10.3.0.99}]}
        """;

    private static readonly Client4 Direct = new(1);
    private static readonly Client4 Relayed = new(2, "10.1.0.1");

    private readonly Rig _rig = new(Family.V4, Subnets);

    [Theory]
    [InlineData(false, "192.0.2.10", "02:00:00:00:00:01")]
    [InlineData(true, "255.255.255.255", "ff:ff:ff:ff:ff:ff")]
    public void A_client_with_no_address_is_sent_a_frame_that_needs_no_ARP(bool broadcast, string address, string mac)
    {
        var discover = Direct.Discover();
        discover.Broadcast = broadcast;
        _rig.Ask(discover);
        Assert.Equal(
            (Ip(address), 68, MacAddress.Parse(mac)), (_rig.Replies[0].Destination, _rig.Replies[0].Port, _rig.Replies[0].Frame));
    }

    [Theory]
    [InlineData(AgentCode.CircuitId, 67)]
    [InlineData(AgentCode.SourcePort, 4000)]
    public void A_relayed_reply_goes_to_giaddr_whoever_sent_the_request(int subOption, int port)
    {
        _rig.Ask(Relayed.Behind(new() { { subOption, "" } }).Discover(), new(Rig.Link4, Ip("192.0.2.77"), 4000, Rig.Server4));
        Assert.Equal((Ip("10.1.0.1"), port), (_rig.Replies[0].Destination, _rig.Replies[0].Port));
    }

    [Fact]
    public void A_relayed_NAK_has_the_broadcast_bit_and_nothing_to_boot_from()
    {
        _rig.Lease(Relayed);
        var nak = _rig.Ask(Relayed.Asking(3, 67).Reboot(Ip("10.9.9.9")))!;

        Assert.Equal((MessageType4.Nak, true, default, 0), (nak.Type, nak.Broadcast, nak.YourAddress, nak.BootFile.Length));
        Assert.Equal([Code4.MessageType, Code4.ServerId], nak.Options.Select(option => option.Code));
    }

    [Theory]
    [InlineData("192.0.2.10", null, "255.255.255.255")]
    [InlineData("10.1.0.10", "10.1.0.1", "10.1.0.10")]
    public void A_NAK_to_a_renewal_is_broadcast_unless_the_client_is_beyond_a_router(
        string address, string? relay, string destination)
    {
        _rig.Lease(new Client4(9, relay));
        Assert.Equal(MessageType4.Nak, _rig.Ask(Direct.Renew(Ip(address)))!.Type);
        Assert.Equal(Ip(destination), _rig.Replies[^1].Destination);
    }

    [Fact]
    public void Option_82_comes_back_whole_and_last_and_an_empty_one_not_at_all()
    {
        var agent = Hex("01 04 73777037  02 03 6f6f62  c8 01 ff");
        var echoed = _rig.Ask(Relayed.With(82, agent).Asking(3).Discover())!.Options[^1];

        Assert.Equal(82, echoed.Code);
        Assert.Equal(agent, echoed.Data.ToArray());
        Assert.False(_rig.Ask(Relayed.With(82).Discover())!.Options.Contains(82));
    }

    [Fact]
    public void Link_selection_outranks_subnet_selection_which_outranks_giaddr()
    {
        var selecting = Relayed.With(Code4.SubnetSelection, Ip("10.2.0.0"));
        Assert.Equal(Ip("10.3.0.10"), _rig.Lease(selecting.Behind(new() { { AgentCode.LinkSelection, Ip("10.3.0.0") } })));
        Assert.Equal(Ip("10.2.0.10"), _rig.Lease(selecting));
        Assert.Equal(Ip("10.1.0.10"), _rig.Lease(Relayed));
    }

    [Fact]
    public void A_relay_can_stand_in_as_the_server_id()
    {
        var client = Relayed.Behind(new() { { AgentCode.ServerIdOverride, Ip("10.1.0.1") } });
        var offer = _rig.Ask(client.Discover())!;
        Assert.Equal((Ip("10.1.0.1"), MessageType4.Ack), (offer.ServerId, _rig.Ask(client.Select(offer))!.Type));
    }

    [Fact]
    public void A_request_shorter_than_300_bytes_with_an_empty_host_name_is_served()
    {
        var discover = Direct.With(Code4.Hostname).Discover();
        var reply = _rig.Ask(Rig.ArrivalOf(discover), Codec4.Encode(discover)[..246])!;

        Assert.Equal(300, reply.Payload.Length);
        Assert.False(V4(reply.Payload).Options.Contains(Code4.Hostname));
    }

    [Theory]
    [InlineData(200, null, true)]
    [InlineData(300, null, true)]
    [InlineData(300, 576, true)]
    [InlineData(600, 576, false)]
    [InlineData(600, 1500, true)]
    public void A_reply_fits_what_the_client_accepts_and_a_URL_is_never_cut(int length, int? accepted, bool isSent)
    {
        var url = "http://".PadRight(length, 'x');
        var rig = new Rig(Family.V4, Subnets, new SwitchPolicy { Url = url });
        var client = new Client4(1, "10.2.0.1").With(77, "one").Behind(new() { { AgentCode.CircuitId, new byte[100] } });

        var offer = rig.Ask((accepted is { } size ? client.With(57, (byte)(size >> 8), (byte)size) : client).Discover())!;

        Assert.InRange(offer.Packet.Length, 300, (accepted ?? 576) - 28);
        Assert.Equal(isSent ? url : null, offer.Options.Text(67));
        Assert.Equal((102, 7200u), (offer.Options.Bytes(82).Length, offer.Options.Number(51)));
    }

    [Fact]
    public void Server_id_source_and_URL_are_our_address_in_the_subnet_of_the_client()
    {
        var rig = new Rig(Family.V4, Subnets, new SwitchPolicy { Url = "http://SERVER/" });
        var link = new Link("eth1", 3, [Ip("172.16.0.1"), Ip("10.2.0.1")]);

        var offer = rig.Ask(Direct.With(77, "one").Discover(), new(link, default, 68, Address.Broadcast))!;

        Assert.Equal(
            (Ip("10.2.0.1"), Ip("10.2.0.1"), "http://10.2.0.1/"), (offer.ServerId, rig.Replies[0].Source, offer.Options.Text(67)));
    }

    [Fact]
    public void The_policy_can_prefer_the_option_of_its_class_to_that_of_the_subnet()
    {
        var rig = new Rig(
            Family.V4,
            $"client-classes: [{{name: SWITCH, option-data: [{{code: 67, data: own}}]}}]\n{Subnets}",
            new SwitchPolicy());
        Assert.Equal("own", rig.Ask(Direct.With(77, "one").Discover())!.Options.Text(67));
        Assert.Equal("pxe", rig.Ask(Direct.Asking(67).Discover())!.Options.Text(67));
    }

    [Fact]
    public void Every_unanswered_packet_has_a_reason_with_its_MAC_transaction_and_interface()
    {
        var rig = new Rig(Family.V4, Subnets, new SwitchPolicy { OnlySwitches = true });
        var client = Direct.With(77, "one");
        (Message4, DropReason)[] cases =
        [
            (Direct.Discover(), DropReason.Policy),
            ((client with { Relay = "10.9.0.1" }).Discover(), DropReason.NoSubnet),
            (client.Reboot(Ip("192.0.2.50")), DropReason.UnknownLease),
            (client.Release(Ip("192.0.2.50")), DropReason.UnknownLease),
            (client.Message(MessageType4.Ack), DropReason.Invalid),
            (client.Select(Ip("192.0.2.50"), Ip("192.0.2.2")), DropReason.OtherServer),
        ];
        foreach (var (message, reason) in cases)
        {
            Assert.Null(rig.Ask(message));
            var packet = rig.LastUnanswered;
            Assert.Equal(
                (reason, Direct.Mac, message.TransactionId, "eth0"),
                (packet.Reason, packet.Mac, packet.TransactionId, packet.Interface));
        }

        Assert.Equal(
            (DhcpEventKind.ChoseAnotherServer, "192.0.2.2", "one"),
            (rig.Events[^1].Kind, rig.Events[^1].Detail, rig.Events[^1].Client!.Advice.Owner));
    }

    [Fact]
    public void A_client_with_no_hardware_address_is_known_by_its_client_id()
    {
        Address Offered(string id)
        {
            var discover = Direct.With(61, id).Discover();
            (discover.HardwareType, discover.HardwareAddress) = (32, default);
            return _rig.Ask(discover)!.YourAddress;
        }

        Assert.Equal([Ip("192.0.2.10"), Ip("192.0.2.11"), Ip("192.0.2.10")], [Offered("a"), Offered("b"), Offered("a")]);
        Assert.Equal(Address.Broadcast, _rig.Replies[0].Destination);
    }

    [Fact]
    public void A_flex_id_finds_the_reservation_and_carries_the_lease_to_new_hardware()
    {
        var rig = new Rig(Family.V4, """
            host-reservation-identifiers: [flex-id]
            hooks-libraries: [{library: libdhcp_flex_id.so,
                parameters: {identifier-expression: "relay4[1].hex", replace-client-id: true}}]
            subnet4: [{subnet: 10.1.0.0/24, reservations: [{flex-id: "'swp7'", ip-address: 10.1.0.7}]}]
            """);
        var port = new OptionList { { AgentCode.CircuitId, "swp7" } };

        Assert.Equal(Ip("10.1.0.7"), rig.Lease(Relayed.Behind(port)));
        Assert.Equal(Ip("10.1.0.7"), rig.Lease(new Client4(3, "10.1.0.1").Behind(port)));
    }
}
