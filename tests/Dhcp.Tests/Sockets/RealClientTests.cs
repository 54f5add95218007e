using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Lab;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Tests.Sockets;

/// <summary>ISC's client and relay against real sockets. The veth pairs keep their checksum offload.</summary>
public sealed class RealClientTests : IAsyncLifetime
{
    private const string PingCheck =
        "hooks-libraries: [{library: libdhcp_ping_check.so, parameters: {min-ping-requests: 5, reply-timeout: 200}}]";

    private Host _server = null!;
    private Host _relay = null!;
    private Host _client = null!;

    public async Task InitializeAsync() =>
        (_server, _relay, _client) = (await Host.Create(), await Host.Create(), await Host.Create());

    public async Task DisposeAsync()
    {
        await _client.DisposeAsync();
        await _relay.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Theory]
    [InlineData("raw")]
    [InlineData("udp")]
    public async Task A_client_on_the_link_gets_a_lease_and_renews_it(string socketType)
    {
        await Cable(_server, "eth1", "192.0.2.1/24", _client, "eth0");
        await using var running =
            await Running.On(_server, Family.V4, $"renew-timer: 1\n{Direct4("eth1", $"dhcp-socket-type: {socketType}")}");
        using var client = new Dhclient(_client, "eth0");

        await client.Reports("BOUND 192.0.2.10 192.0.2.1 http://192.0.2.1/ztp.json");
        await client.Reports("RENEW 192.0.2.10 192.0.2.1");
        Assert.Equal("leaf", running.Store[Read.Ip("192.0.2.10")]!.Owner);
    }

    [Fact]
    public async Task Each_side_gets_its_own_server_id_and_URL_even_on_a_secondary_address()
    {
        await Cable(_server, "eth1", "192.0.2.1/24", _client, "eth0");
        await Cable(_server, "eth2", "172.16.0.1/24", _relay, "eth0");
        await _server.Ip("address add 10.1.0.1/24 dev eth2");
        await using var running = await Running.On(_server, Family.V4, Direct4("eth1, eth2"));
        using var first = new Dhclient(_client, "eth0");
        using var second = new Dhclient(_relay, "eth0");

        await first.Reports("BOUND 192.0.2.10 192.0.2.1 http://192.0.2.1/ztp.json");
        await second.Reports("BOUND 10.1.0.10 10.1.0.1 http://10.1.0.1/ztp.json");
    }

    [Fact]
    public async Task An_interface_is_waited_for_and_followed_as_it_comes_changes_and_goes()
    {
        await using var running = await Running.On(_server, Family.V4, Direct4("eth1"));
        Assert.Equal(["DHCPv4 is waiting for interface eth1, which does not exist."], running.Server.Health.Waiting);

        await _server.Cable("eth1", _client, "eth0");
        await running.Is(health => health.Waiting is ["DHCPv4 is waiting for interface eth1, which has no usable IPv4 address."]);
        await _server.Ip("address add 192.0.2.1/24 dev eth1");
        await running.Is(health => health.IsHealthy);
        await _server.Ip("link delete eth1");
        await running.Is(health => !health.IsHealthy);
        await Cable(_server, "eth1", "192.0.2.1/24", _client, "eth0");
        await running.Is(health => health.IsHealthy);
        await _server.Ip("address add 10.1.0.1/24 dev eth1");
        await _server.Ip("address delete 192.0.2.1/24 dev eth1");

        using var client = new Dhclient(_client, "eth0");
        await client.Reports("BOUND 10.1.0.10 10.1.0.1 http://10.1.0.1/ztp.json");
    }

    [Fact]
    public async Task A_port_in_use_is_one_sentence_and_another_interface_is_no_clash()
    {
        await Cable(_server, "eth1", "192.0.2.1/24", _client, "eth0");
        await Cable(_server, "eth2", "10.1.0.1/24", _relay, "eth0");
        await using var first = await Running.On(_server, Family.V4, Direct4("eth1"));
        await using var beside = await Running.On(_server, Family.V4, Direct4("eth2"));

        var error = await Assert.ThrowsAsync<ListenException>(() => Running.On(_server, Family.V4, Direct4("'*'")));

        Assert.StartsWith(
            "DHCPv4 on eth1 cannot listen on UDP port 67: another program has it", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_address_that_answers_ARP_is_not_offered()
    {
        await _server.Ip("link add br0 up type bridge");
        await _server.Cable("port1", _client, "eth0");
        await Cable(_relay, "eth0", "192.0.2.10/24", _server, "port2");
        await _server.Ip("link set port1 master br0");
        await _server.Ip("link set port2 master br0");
        await _server.Ip("address add 192.0.2.1/24 dev br0");
        await using var running = await Running.On(_server, Family.V4, $"{PingCheck}\n{Direct4("br0")}");
        using var client = new Dhclient(_client, "eth0");

        await client.Reports("BOUND 192.0.2.11");
        Assert.Equal(LeaseState.Declined, running.Store[Read.Ip("192.0.2.10")]!.State);
    }

    [Theory]
    [InlineData("same-as-inbound")]
    [InlineData("use-routing")]
    public async Task A_client_behind_a_relay_gets_the_first_address_that_answers_no_ping(string outbound)
    {
        await Route("192.0.2.1/24", "192.0.2.2", "10.1.0.1/24");
        await _relay.Ip("address add 10.1.0.10/32 dev lo");
        await using var running = await Running.On(
            _server, Family.V4, $"{PingCheck}\n{Direct4("eth1", $"dhcp-socket-type: udp, outbound-interface: {outbound}")}");
        await _relay.Start(["dhcrelay", "-4", "-d", "--no-pid", "-a", "-id", "south", "-iu", "north", "192.0.2.1"])
            .WaitForText("Socket/fallback");
        using var client = new Dhclient(_client, "eth0");

        await client.Reports("BOUND 10.1.0.11 192.0.2.1 http://192.0.2.1/ztp.json");
        Assert.Equal(
            "south"u8, running.Events.Last(happened => happened.Kind == DhcpEventKind.Leased).Client!.Request.CircuitId.Span);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_DHCPv6_client_gets_an_address_and_our_advertisements_give_it_the_link(bool defaultRoute)
    {
        await Cable(_server, "eth1", "2001:db8::1/64", _client, "eth0");
        await using var running = await Running.On(_server, Family.V6, $$"""
            interfaces-config: {interfaces: [eth1]}
            router-advertisements: {default-route: {{(defaultRoute ? "true" : "false")}}}
            subnet6: [{subnet: '2001:db8::/64', interface: eth1, pools: [{pool: '2001:db8::10-2001:db8::99'}]}]
            """);
        await HasLinkLocal(_client, "eth0");
        using var client = new Dhclient(_client, "eth0", Family.V6);

        await client.Reports("BOUND6 2001:db8::10  http://2001:db8::1/ztp.json");
        await Eventually.True(
            async () => (await _client.Ip("-6 route")).Contains("2001:db8::/64", StringComparison.Ordinal), () => "the route");
        Assert.Equal(defaultRoute, (await _client.Ip("-6 route")).Contains("default", StringComparison.Ordinal));
        Assert.DoesNotContain("default", await _server.Ip("-6 route"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2001:db8::1%north")]
    [InlineData("north")]
    public async Task A_DHCPv6_client_is_served_through_a_relay_that_unicasts_or_multicasts(string upstream)
    {
        await Route("2001:db8::1/64", "2001:db8::2", "2001:db8:1::1/64");
        await using var running = await Running.On(_server, Family.V6, """
            interfaces-config: {interfaces: [eth1]}
            subnet6: [{subnet: '2001:db8:1::/64', pools: [{pool: '2001:db8:1::10-2001:db8:1::99'}]}]
            """);
        await Task.WhenAll(HasLinkLocal(_client, "eth0"), HasLinkLocal(_relay, "north"), HasLinkLocal(_relay, "south"));
        await _relay.Start(["dhcrelay", "-6", "-d", "--no-pid", "-I", "-l", "south", "-u", upstream]).WaitForText("Sending on");
        using var client = new Dhclient(_client, "eth0", Family.V6);

        await client.Reports("BOUND6 2001:db8:1::10  http://2001:db8::1/ztp.json");
    }

    private static string Direct4(string interfaces, string more = "") => $$"""
        interfaces-config: {interfaces: [{{interfaces}}], {{more}}}
        subnet4:
          - {subnet: 192.0.2.0/24, pools: [{pool: 192.0.2.10-192.0.2.99}]}
          - {subnet: 10.1.0.0/24, pools: [{pool: 10.1.0.10-10.1.0.99}]}
        """;

    private static async Task Cable(Host host, string port, string address, Host peer, string peerPort)
    {
        await host.Cable(port, peer, peerPort);
        await host.Ip($"address add {address} dev {port}");
    }

    private static Task HasLinkLocal(Host host, string port) =>
        Eventually.True(
            async () => (await host.Ip($"address show dev {port}")).Contains("fe80", StringComparison.Ordinal),
            () => $"{port} to come up");

    private async Task Route(string server, string relay, string farSide)
    {
        await Cable(_server, "eth1", server, _relay, "north");
        await _relay.Ip($"address add {relay}/{Prefix.Parse(server).Length} dev north");
        await Cable(_relay, "south", farSide, _client, "eth0");
        await _server.Ip($"route add {Prefix.Parse(farSide)} via {relay}");
    }
}
