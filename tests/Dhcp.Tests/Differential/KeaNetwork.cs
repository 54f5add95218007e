using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Differential;

/// <summary>Two hosts: one for Kea, and one that plays every relay and client in 10.0.0.0/8.</summary>
public sealed class KeaNetwork : IAsyncLifetime
{
    private Host _peer = null!;

    public Host Kea { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        (Kea, _peer) = (await Host.Create(), await Host.Create());
        await Kea.Cable("eth0", _peer, "eth0");
        foreach (var (host, number) in new[] { (Kea, 1), (_peer, 2) })
        {
            await host.Ip($"address add 192.0.2.{number}/24 dev eth0");
            await host.Ip($"address add 2001:db8::{number}/64 dev eth0");
        }

        await Kea.Ip("route add 10.0.0.0/8 via 192.0.2.2");
        await _peer.Ip("route add local 10.0.0.0/8 dev lo");
        await Eventually.True(
            async () => (await Kea.Ip("address show dev eth0")).Contains("fe80", StringComparison.Ordinal), () => "the link");
    }

    /// <summary>A socket on the relay port.</summary>
    public Task<UdpClient> Open(Family family) =>
        _peer.Inside(() => new UdpClient(family == Family.V4 ? new IPEndPoint(IPAddress.Any, 67) : new(IPAddress.IPv6Any, 547)));

    public async Task DisposeAsync()
    {
        await Kea.DisposeAsync();
        await _peer.DisposeAsync();
    }
}
