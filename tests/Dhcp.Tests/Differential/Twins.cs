using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Differential;

/// <summary>Real Kea and our server on one configuration. Each packet goes to both, and the answers must say the same.</summary>
internal sealed class Twins : IAsyncDisposable
{
    public static readonly Identifier ServerDuid = new(Read.Hex("0003 0001 02000000ff01"));

    private const string Common4 = """
        "interfaces-config": {"interfaces": ["eth0"], "dhcp-socket-type": "udp"},
        """;

    private const string Common6 = """
        "interfaces-config": {"interfaces": ["eth0/2001:db8::1"]},
        "server-id": {"type": "LL", "htype": 1, "identifier": "02000000ff01", "persist": false},
        """;

    private readonly TempFolder _folder = new();
    private readonly List<string> _differences = [];
    private readonly Family _family;
    private readonly Rig _ours;
    private readonly UdpClient _socket;
    private readonly Child _kea;

    private Twins(KeaNetwork network, Family family, string keys, UdpClient socket)
    {
        var hooks =
            Directory.GetDirectories("/usr/lib", "*-linux-gnu").Select(folder => $"{folder}/kea/hooks").First(Directory.Exists);
        var text = $$$"""
            {"Dhcp{{{(int)family}}}": {
                {{{(family == Family.V4 ? Common4 : Common6)}}}
                "lease-database": {"type": "memfile", "persist": false},
                {{{keys.Replace("HOOKS", hooks, StringComparison.Ordinal)}}}
            }}
            """;
        (_family, _socket, _ours) = (family, socket, new(family, text));

        // -P sends every reply to the relay port, where one socket hears them in order.
        _kea = new(
            network.Kea.Command($"kea-dhcp{(int)family}", "-c", _folder.Write("kea.json", text), "-P", $"{Server.Port}"),
            new Dictionary<string, string> { ["KEA_PIDFILE_DIR"] = _folder.Path, ["KEA_LOCKFILE_DIR"] = _folder.Path });
    }

    private IPEndPoint Server => _family == Family.V4 ? new(Rig.Server4.ToIPAddress(), 67) : new(Rig.Server6.ToIPAddress(), 547);

    /// <param name="keys">The members of the configuration's top object, as JSON.</param>
    public static async Task<Twins> Start(KeaNetwork network, Family family, string keys)
    {
        var twins = new Twins(network, family, keys, await network.Open(family));
        await twins._kea.WaitForText($"DHCP{(int)family}_STARTED");
        return twins;
    }

    /// <summary>The two answers; null is silence.</summary>
    public async Task<(Message4? Kea, Message4? Ours)> AskBoth(Message4 message)
    {
        // Kea answers a REQUEST from a relay that it does not know with a NAK, whatever the configuration.
        var marker = new Client4(0xffffff, "10.255.255.1").Select(Read.Ip("10.255.255.2"));
        var answer = await AskKea(
            Codec4.Encode(message), Codec4.Encode(marker), packet => Read.V4(packet).TransactionId == marker.TransactionId);
        return (answer is null ? null : Read.V4(answer), _ours.Ask(message, new(Rig.Link4, Read.Ip("192.0.2.2"), 67, Rig.Server4)));
    }

    /// <summary>The two answers; null is silence.</summary>
    public async Task<(Message6? Kea, Message6? Ours)> AskBoth(Message6 message)
    {
        var marker = new Client6(0xffffff).Behind("2001:db8:ffff::1").Message(MessageType6.InformationRequest);
        var answer = await AskKea(
            Codec6.Encode(message), Codec6.Encode(marker), packet => Read.V6(packet).TransactionId == marker.TransactionId);
        var arrival = new Arrival(Rig.Link6, Read.Ip("2001:db8::2"), 547, Rig.Server6);
        return (answer is null ? null : Read.V6(answer), _ours.Ask(message, arrival));
    }

    /// <summary>Notes any difference, and gives Kea's answer.</summary>
    public async Task<Message4?> Ask(Message4 message)
    {
        var (kea, ours) = await AskBoth(message);
        Compare(Summary.Of(message), Summary.Of(kea), Summary.Of(ours));
        return kea;
    }

    /// <summary>Notes any difference, and gives Kea's answer.</summary>
    public async Task<Message6?> Ask(Message6 message)
    {
        var (kea, ours) = await AskBoth(message);
        Compare(Summary.Of(message), Summary.Of(kea), Summary.Of(ours));
        return kea;
    }

    public async Task<Address> Lease(Client4 client) => (await Ask(client.Select((await Ask(client.Discover()))!)))!.YourAddress;

    public async Task<Message6> Lease(Client6 client) =>
        (await Ask(client.Follow(MessageType6.Request, (await Ask(client.Solicit()))!)))!;

    public void AssertAlike() => Assert.True(_differences.Count == 0, string.Join('\n', _differences));

    public ValueTask DisposeAsync()
    {
        _kea.Dispose();
        _socket.Dispose();
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private void Compare(string request, string theirs, string ours)
    {
        if (theirs != ours)
        {
            _differences.Add($"request {request}\n    Kea {theirs}\n    we  {ours}");
        }
    }

    // Kea takes packets in order, so the marker's answer with none before it proves silence, and no test waits for a timeout.
    private async Task<byte[]?> AskKea(byte[] packet, byte[] marker, Func<byte[], bool> isMarker)
    {
        await _socket.SendAsync(packet, Server);
        await _socket.SendAsync(marker, Server);
        byte[]? answer = null;
        while ((await _socket.ReceiveAsync().WaitAsync(Eventually.Limit)).Buffer is var received && !isMarker(received))
        {
            answer = received;
        }

        return answer;
    }
}
