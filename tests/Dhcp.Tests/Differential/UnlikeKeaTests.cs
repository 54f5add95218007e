using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Differential;

/// <summary>The deliberate differences that docs/dhcp.md lists. Each assertion has Kea's answer first and ours second.</summary>
public sealed class UnlikeKeaTests(KeaNetwork network) : IClassFixture<KeaNetwork>
{
    [Fact]
    public async Task In_DHCPv4()
    {
        await using var twins = await Twins.Start(network, Family.V4, """
            "subnet4": [{"id": 1, "subnet": "10.1.0.0/24", "pools": [{"pool": "10.1.0.0/26"}],
                         "reservations": [{"hw-address": "02:00:00:00:00:02", "ip-address": "10.1.0.200"}]}]
            """);
        var (client, host) = (new Client4(1, "10.1.0.1"), new Client4(2, "10.1.0.1"));
        await twins.Lease(host);

        async Task<(T, T)> Both<T>(Message4 message, Func<Message4?, T> read)
        {
            var (kea, ours) = await twins.AskBoth(message);
            return (read(kea), read(ours));
        }

        Assert.Equal((Ip("10.1.0.0"), Ip("10.1.0.2")), await Both(client.Discover(), reply => reply!.YourAddress));
        Assert.Equal((null, MessageType4.Nak), await Both(client.Select(Ip("10.1.0.150")), reply => reply?.Type));
        Assert.Equal((MessageType4.Nak, null), await Both(new Client4(3, "10.9.0.1").Select(Ip("10.9.0.9")), reply => reply?.Type));
        Assert.Equal((false, true), await Both(client.Select(Ip("10.1.0.200")), reply => reply!.Broadcast));
        Assert.Equal((MessageType4.Ack, MessageType4.Nak), await Both(host.Select(Ip("10.1.0.50")), reply => reply!.Type));
        Assert.Equal(
            (false, true),
            await Both(client.Asking(1).Message(MessageType4.Inform, Ip("10.1.0.99")), reply => reply!.Options.Contains(1)));
        Assert.Equal(
            (0, 255),
            await Both(client.With(81, [0, 0, 0, .. "a.b."u8]).Discover(), reply => (int)reply!.Options.Bytes(81).Span[1]));
    }

    [Fact]
    public async Task In_DHCPv6()
    {
        await using var twins = await Twins.Start(network, Family.V6, """
            "preferred-lifetime": 3000, "valid-lifetime": 4000, "min-valid-lifetime": 100,
            "subnet6": [{"id": 1, "subnet": "2001:db8::/64", "pools": [{"pool": "2001:db8::100/120"}], "pd-pools": [
                {"prefix": "2001:db8:100::", "prefix-len": 48, "delegated-len": 64},
                {"prefix": "2001:db8:200::", "prefix-len": 48, "delegated-len": 56}]}]
            """);
        var client = new Client6(1).Behind("2001:db8::2");
        var unknown = client.Wanting(Code6.IaNa, new IaEntry(Ip("2001:db8::1ff"))).Message(MessageType6.Release, Twins.ServerDuid);
        var brief = client.Wanting(Code6.IaNa, new IaEntry(Address.AnyV6, ValidLifetime: 100)).Solicit();
        var hinted = client.Wanting(Code6.IaPd, new IaEntry(Address.AnyV6, PrefixLength: 56)).Solicit();
        var unicast = new Client6(2).Message(MessageType6.Request, Twins.ServerDuid);

        async Task<(T, T)> Both<T>(Message6 message, Func<Message6, T> read)
        {
            var (kea, ours) = await twins.AskBoth(message);
            return (read(kea!), read(ours!));
        }

        Assert.Equal((StatusCode.NoBinding, StatusCode.Success), await Both(unknown, reply => reply.TopStatus()));
        Assert.Equal((3000u, 100u), await Both(brief, reply => reply.Entry().PreferredLifetime));
        Assert.Equal((64, 56), await Both(hinted, reply => (int)reply.Entry().PrefixLength));
        Assert.Equal((null, StatusCode.UseMulticast), await Both(unicast, reply => reply.TopStatus()));
    }
}
