using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Simulator.Links;

/// <summary>Switches cabled straight to a network. Their leased addresses stay on the interface until this is disposed.</summary>
public sealed class InterfaceLink : Link
{
    private const int SolSocket = 1;
    private const int BindToDevice = 25;

    private readonly string _name;
    private readonly IPEndPoint _servers6;
    private readonly BorrowedAddresses _addresses;

    private InterfaceLink(Socket socket, Family family, string name, int index)
        : base(socket, family, family == Family.V4 ? BroadcastFrames.Unwrap : packet => packet)
    {
        (_name, _addresses) = (name, new(name));
        _servers6 = new(new IPAddress(Message6.AllAgents.ToBytes(), index), Message6.ServerPort);
    }

    /// <exception cref="SimulationException">There is no such interface, or we are not root.</exception>
    public static InterfaceLink Open(string name, Family family)
    {
        var all = NetworkInterface.GetAllNetworkInterfaces();
        var device = Array.Find(all, device => device.Name == name) ?? throw new SimulationException(
            $"There is no interface {Printable.Quote(name)}. This machine has {string.Join(", ", all.Select(device => device.Name))}.");
        if (!Environment.IsPrivilegedProcess)
        {
            throw new SimulationException("Simulating on an interface needs root. Use sudo, or name a server on loopback instead.");
        }

        var index = device.GetIPProperties().GetIPv4Properties().Index;
        Socket? socket = null;
        try
        {
            if (family == Family.V4)
            {
                BroadcastFrames.Bind(socket = new(AddressFamily.Packet, SocketType.Raw, ProtocolType.Unspecified), index);
            }
            else
            {
                Confine(socket = new(AddressFamily.InterNetworkV6, SocketType.Dgram, ProtocolType.Udp), name);
                socket.Bind(new IPEndPoint(IPAddress.IPv6Any, Message6.ClientPort));
            }

            return new(socket, family, name, index);
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            throw new SimulationException($"Cannot run DHCP on {name} ({e.Message}). Is another DHCP client using it?", e);
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await _addresses.DisposeAsync();
        await base.DisposeAsync();
    }

    internal override async Task SendAsync(Message4 message, SwitchPort port, CancellationToken cancellation)
    {
        // The interface does not have the port's MAC, so a unicast reply might not reach it.
        message.Broadcast = true;
        await Socket.SendAsync(BroadcastFrames.Wrap(port.Mac, Codec4.Encode(message)), cancellation);
    }

    internal override async Task SendAsync(Message6 message, SwitchPort port, CancellationToken cancellation) =>
        await Socket.SendToAsync(Codec6.Encode(message), _servers6, cancellation);

    internal override Task AdoptAsync(PortLease lease) => _addresses.AddAsync(lease);

    internal override Socket Open(IPAddress source, ProtocolType protocol)
    {
        var socket = base.Open(source, protocol);
        Confine(socket, _name);
        return socket;
    }

    private static void Confine(Socket socket, string name) =>
        socket.SetRawSocketOption(SolSocket, BindToDevice, Encoding.UTF8.GetBytes(name));
}
