using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

public sealed class BadInputTests
{
    private const string Subnet4 = "subnet4: [{subnet: 10.0.0.0/8, pools: [{pool: 10.1.0.0/16}]}]";

    [Fact]
    public void A_damaged_DHCPv4_request_gets_a_readable_reply_or_a_reason()
    {
        var message = new Client4(1, "10.0.0.1")
            .With(12, "leaf").With(81, [5, 0, 0, .. DomainName.Write("a.b.")]).With(57, 2, 64).With(51, 0, 0, 1, 0)
            .With(61, "id").With(60, "vendor").Asking(1, 3, 125).Behind(new() { { 1, "port" }, { 5, Ip("10.0.0.0") } })
            .Select(Ip("10.1.0.5"));
        Damage(new(Family.V4, Subnet4), Rig.ArrivalOf(message), Codec4.Encode(message), reply => V4(reply).IsReply);
    }

    [Fact]
    public void A_damaged_DHCPv6_request_gets_a_readable_reply_or_a_reason()
    {
        var rig = new Rig(Family.V6, """
            subnet6: [{subnet: '2001:db8::/64', pools: [{pool: '2001:db8::/80'}],
                pd-pools: [{prefix: '2001:db8:1::', prefix-len: 48, delegated-len: 64}]}]
            """);
        IdentityAssociation[] wants = [new(Code6.IaNa, 1) { Entries = [new(Ip("2001:db8::5"))] },
            new(Code6.IaPd, 1) { Entries = [new(Ip("2001:db8:1::"), 0, 0, 64)] }];
        var message = (new Client6(1) with { Wants = wants })
            .With(39, [1, .. DomainName.Write("a.b.")]).With(16, Hex("00000009 0001 61")).Asking(23, 39, 67)
            .Behind("2001:db8::9", new() { { 18, "port" }, { 79, Hex("0001 020000000001") }, { 66, Hex("0041 0001 00") } })
            .Message(MessageType6.Rebind);
        Damage(rig, Rig.ArrivalOf(message), Codec6.Encode(message), reply => V6(reply).IsFromServer);
    }

    [Fact]
    public void A_policy_that_throws_costs_one_packet()
    {
        var rig = new Rig(Family.V4, Subnet4, new BrittlePolicy());
        rig.Receive(new Client4(1, "10.0.0.1").With(60, "crash").Discover());
        rig.Receive(new Client4(2, "10.0.0.1").Discover());
        rig.Settle();

        Assert.Equal(
            (DropReason.InternalError, new Client4(2).Mac), (rig.LastUnanswered.Reason, Assert.Single(rig.Replies).Request.Mac));
    }

    private static void Damage(Rig rig, Arrival arrival, byte[] packet, Func<byte[], bool> isReply) => Seeded.Check(
        Seeded.Damaged(packet),
        damaged =>
        {
            rig.Events.Clear();
            Assert.True(rig.Ask(arrival, damaged) is { } reply ? isReply(reply.Payload) : rig.Events.Count > 0);
        },
        count: 5000);

    private sealed class BrittlePolicy : NoPolicy
    {
        public override ClientAdvice Advise(ClientRequest request) =>
            request.Options.Contains(60) ? throw new InvalidOperationException() : ClientAdvice.None;
    }
}
