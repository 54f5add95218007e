using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Simulator.Links;

/// <summary>
/// Switches behind a relay agent on a free port (RFC 8357), which needs no privilege. The addresses that they are leased must
/// already be this machine's, as all of 127.0.0.0/8 is.
/// </summary>
public sealed class RelayLink : Link
{
    private readonly IPEndPoint _server;
    private readonly Address _relay;

    private RelayLink(Socket socket, IPEndPoint server, Address relay)
        : base(socket, relay.Family, packet => packet) => (_server, _relay) = (server, relay);

    /// <param name="relay">The relay's address, which selects the subnet; by default, ours on the way to the server.</param>
    /// <exception cref="SimulationException">The server is out of reach, or the relay's address is not this machine's.</exception>
    public static RelayLink Open(IPEndPoint server, IPAddress? relay = null)
    {
        var socket = new Socket(server.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            relay ??= AddressTowards(server);
            socket.Bind(new IPEndPoint(relay, 0));
            return new(socket, server, Address.From(relay));
        }
        catch (SocketException e)
        {
            socket.Dispose();
            throw new SimulationException(
                relay is null
                    ? $"There is no way to {server} ({e.Message}). Check the address and this machine's routes."
                    : $"The relay cannot use {relay} ({e.Message}). Give it an address that this machine has, of the server's family.",
                e);
        }
    }

    internal override async Task SendAsync(Message4 message, SwitchPort port, CancellationToken cancellation)
    {
        OptionList agent = [];
        if (port.CabledTo is var (remote, circuit))
        {
            agent.Add(AgentCode.CircuitId, circuit);
            agent.Add(AgentCode.RemoteId, remote);
        }

        agent.Add(AgentCode.SourcePort, ReadOnlyMemory<byte>.Empty);
        (message.RelayAddress, message.Hops) = (_relay, 1);
        message.Options.Set(Code4.RelayAgentInformation, Tlv.Write(Family.V4, agent));
        await Socket.SendToAsync(Codec4.Encode(message), _server, cancellation);
    }

    internal override async Task SendAsync(Message6 message, SwitchPort port, CancellationToken cancellation)
    {
        var relay = new Relay6(0, _relay, Address.Parse("fe80::").Plus(port.Mac.Value));
        relay.Options.AddUInt16(Code6.RelaySourcePort, 0);
        message.Relays = [relay];
        await Socket.SendToAsync(Codec6.Encode(message), _server, cancellation);
    }

    private static IPAddress AddressTowards(IPEndPoint server)
    {
        using var probe = new Socket(server.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        probe.Connect(server);
        return ((IPEndPoint)probe.LocalEndPoint!).Address;
    }
}
