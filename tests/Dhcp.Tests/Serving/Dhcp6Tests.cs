using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class Dhcp6Tests
{
    private static readonly Client6 A = new(1);
    private static readonly Client6 B = new(2);

    [Fact]
    public void A_direct_client_is_served_from_a_whole_64_and_told_our_global_address()
    {
        var rig = new Rig(Family.V6, Subnet(), new SwitchPolicy { Url = "http://[SERVER]/" });
        var reply = rig.Lease(A.With(Code6.UserClass, 1));

        Assert.Equal((Ip("2001:db8::2"), "http://[2001:db8::1]/"), (reply.Entry().Address, reply.Options.Text(Code6.BootFileUrl)));
        Assert.Equal((Ip("fe80::2"), 546), (rig.Replies[^1].Destination, rig.Replies[^1].Port));
        Assert.Equal((Int128)1 << 64, rig.Engine.Statistics.Snapshot(Family.V6)["subnet[1].total-nas"]);
    }

    [Fact]
    public void A_subnet_that_names_no_interface_serves_no_direct_client_and_the_reason_says_so()
    {
        var rig = new Rig(Family.V6, "subnet6: [{subnet: '2001:db8::/64', pools: [{pool: '2001:db8::/80'}]}]");
        Assert.Equal(StatusCode.NoAddrsAvail, rig.Ask(A.Solicit())!.ReadAssociations()[0].Status!.Code);
        Assert.Equal("no subnet has 'interface: eth0'", rig.Events[0].Detail);
    }

    [Fact]
    public void A_renewal_moves_a_client_to_its_new_reservation_and_ends_the_old_address()
    {
        var rig = new Rig(Family.V6, Subnet());
        var first = rig.Lease(A);
        rig.Configure(Family.V6, Subnet($"reservations: [{{duid: '{A.Id}', ip-addresses: ['2001:db8::777']}}]"));

        var entries = rig.Ask(A.Follow(MessageType6.Renew, first))!.ReadAssociations()[0].Entries;

        Assert.Equal(
            [(Ip("2001:db8::777"), 7200u), (first.Entry().Address, 0u)],
            entries.Select(entry => (entry.Address, entry.ValidLifetime)));
        Assert.Equal(Ip("2001:db8::777"), Assert.Single(rig.Store.Load()).Address);
    }

    [Fact]
    public void A_switch_with_a_new_DUID_keeps_its_address()
    {
        var rig = new Rig(Family.V6, Subnet(), new SwitchPolicy());
        var client = A.With(Code6.UserClass, 1);
        Assert.Equal(
            rig.Lease(client).Entry().Address,
            rig.Lease(client with { Id = new(Hex("0001 0001 12345678 020000000001")) }).Entry().Address);
    }

    [Fact]
    public void The_MAC_comes_from_a_link_local_address_when_the_DUID_has_none()
    {
        var rig = new Rig(Family.V6, Subnet());
        rig.Ask(
            (A with { Id = new(Hex("0002 00000009 abcd")) }).Solicit(),
            new(Rig.Link6, Ip("fe80::1034:56ff:feab:cdef"), 546, Message6.AllAgents));
        Assert.Equal("12:34:56:ab:cd:ef", rig.Events[0].Lease!.Mac.ToString());
    }

    [Fact]
    public void A_release_of_what_we_never_gave_succeeds_with_NoBinding_inside()
    {
        var rig = new Rig(Family.V6, Subnet());
        var reply = rig.Ask(B.Follow(MessageType6.Release, rig.Lease(A)))!;

        Assert.Equal((StatusCode.Success, StatusCode.NoBinding), (reply.TopStatus(), reply.ReadAssociations()[0].Status!.Code));
        Assert.Single(rig.Store.Load());
    }

    [Theory]
    [InlineData("", StatusCode.UseMulticast)]
    [InlineData("option-data: [{name: unicast, data: '2001:db8::1'}]", null)]
    public void A_client_may_unicast_only_if_we_invite_it(string options, StatusCode? expected)
    {
        var rig = new Rig(Family.V6, Subnet(options));
        var unicast = new Clients.Arrival(Rig.Link6, Ip("2001:db8::2"), 546, Rig.Server6);

        Assert.Equal(expected, rig.Ask(A.Follow(MessageType6.Renew, rig.Lease(A)), unicast)!.TopStatus());
        Assert.Null(rig.Ask(A.Solicit(), unicast));
    }

    [Fact]
    public void A_relay_gets_back_what_it_asks_to_have_echoed_at_the_port_that_it_sent_from()
    {
        var rig = new Rig(Family.V6, Subnet());
        var client = A.Behind(
            "2001:db8::9", new() { { 135, Hex("0000") }, { 43, Hex("0025") }, { 37, Hex("00000009 61") }, { 38, "secret" } });

        var reply = rig.Ask(client.Solicit(), new(Rig.Link6, Ip("2001:db8::9"), 4000, Rig.Server6))!;

        Assert.Equal([135, 37], reply.Relays[0].Options.Select(option => option.Code));
        Assert.Equal(
            (4000, "a"), (rig.Replies[0].Port, System.Text.Encoding.UTF8.GetString(rig.Events[0].Client!.Request.RemoteId.Span)));
    }

    [Theory]
    [InlineData(56, 60, "2001:db8:100:100::")]
    [InlineData(60, 56, "2001:db8:100:100::")]
    public void A_change_of_delegated_length_never_makes_prefixes_overlap(int before, int after, string expected)
    {
        static string Pool(int length) =>
            Subnet($"pd-pools: [{{prefix: '2001:db8:100::', prefix-len: 48, delegated-len: {length}}}]");
        var rig = new Rig(Family.V6, Pool(before));
        rig.Lease(A.Wanting(Code6.IaPd, new IaEntry(Ip(before == 60 ? "2001:db8:100:10::" : "2001:db8:100::"),
            PrefixLength: (byte)before)));
        rig.Configure(Family.V6, Pool(after));

        Assert.Equal(Ip(expected), rig.Lease(B.Wanting(Code6.IaPd)).Entry().Address);
    }

    [Fact]
    public void A_prefix_length_hint_chooses_the_pool()
    {
        var rig = new Rig(Family.V6, Subnet(
            "pd-pools: [{prefix: '2001:db8:100::', prefix-len: 48, delegated-len: 64}, "
            + "{prefix: '2001:db8:200::', prefix-len: 48, delegated-len: 56}]"));
        Assert.Equal(56, rig.Lease(A.Wanting(Code6.IaPd, new IaEntry(Address.AnyV6, PrefixLength: 56))).Entry().PrefixLength);
    }

    [Fact]
    public void The_server_DUID_outlives_a_restart_and_a_request_for_another_is_reported()
    {
        var first = new Rig(Family.V6, Subnet());
        first.Advance(100);
        var second = new Rig(Family.V6, Subnet(), store: first.Store, time: first.Time);

        Assert.Equal(first.ServerDuid, second.ServerDuid);
        Assert.Null(second.Ask(A.Message(MessageType6.Request, B.Id)));
        Assert.Equal((DhcpEventKind.ChoseAnotherServer, B.Id.ToString()), (second.Events[0].Kind, second.Events[0].Detail));
    }

    // Nodes share one DUID, so each of them answers the Request that follows any one's Advertise.
    [Fact]
    public void A_request_for_the_address_that_another_node_offered_gets_that_and_not_our_own_offer()
    {
        var rig = new Rig(Family.V6, Subnet());
        var ours = rig.Ask(A.Solicit())!;
        var client = A.Wanting(Code6.IaNa, new IaEntry(Ip("2001:db8::777")));

        var reply = rig.Ask(client.Message(MessageType6.Request, new(ours.ServerId.Span)));

        Assert.Equal(Ip("2001:db8::777"), reply!.Entry().Address);
    }

    private static string Subnet(string more = "") =>
        $"subnet6: [{{subnet: '2001:db8::/64', interface: eth0, pools: [{{pool: '2001:db8::/64'}}], {more}}}]";
}
