using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;
using ZtpAppliance.Simulator.Links;
using ZtpAppliance.Tftp;

namespace ZtpAppliance.Simulator.Tests;

internal sealed record Call(string Target, IPAddress From, IReadOnlyDictionary<string, string> Headers, string Body);

/// <summary>DHCP, HTTP, TFTP and syslog on loopback, serving exactly what a test says and noting all that it is sent.</summary>
internal sealed class ScriptedServer : ITftpFiles, IAsyncDisposable
{
    private readonly UdpClient _dhcp = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly UdpClient _syslog = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly TcpListener _http = new(IPAddress.Loopback, 0);
    private readonly Dictionary<string, Address> _leases = [];
    private readonly TftpServer _tftp;

    public ScriptedServer()
    {
        _http.Start();
        _tftp = TftpServer.Start(
            new() { Port = 0, Address = IPAddress.Loopback }, this, NullLogger<TftpServer>.Instance, TimeProvider.System);
        _dhcp.Client.ReceiveBufferSize = 1 << 20;
        Url = $"http://{_http.LocalEndpoint}";
        Options = new() { [Code4.BootFileName] = $"{Url}/ztp.json" };
        Link = RelayLink.Open((IPEndPoint)_dhcp.Client.LocalEndPoint!);
        Settings = new() { TimeScale = 0.0001, TftpPort = _tftp.Port, SyslogPort = ((IPEndPoint)_syslog.Client.LocalEndPoint!).Port };
        _ = Repeat(AnswerDhcp);
        _ = Repeat(async () => Syslog.Enqueue(Encoding.UTF8.GetString((await _syslog.ReceiveAsync()).Buffer)));
        _ = Repeat(async () => _ = AnswerHttp(await _http.AcceptTcpClientAsync()));
    }

    public string Url { get; }

    public Link Link { get; }

    public SimulatorOptions Settings { get; }

    public Address FirstAddress { get; set; } = Address.Parse("127.1.0.1");

    public Dictionary<int, string> Options { get; }

    /// <summary>By path. In each, <c>URL</c> stands for this server, and one that starts <c>HTTP/</c> is a whole response.</summary>
    public ConcurrentDictionary<string, string> Files { get; } = new()
    {
        ["/startup.yaml"] = "- set:\n    system:\n      hostname: leaf-01\n",
        ["/commands.txt"] = "# comment\nnv set system message pre-login Hello\nnv config apply -y\n",
        ["/nvos-amd64-25.02.2579.bin"] = new string('i', 100_000),
        ["/run/ztp-report.sh"] = "#!/bin/sh\n",
    };

    public ConcurrentQueue<Message4> Requests { get; } = [];

    public ConcurrentQueue<Call> Calls { get; } = [];

    public ConcurrentQueue<string> Syslog { get; } = [];

    /// <summary>Serves a document with these members under "ztp", written with single quotes.</summary>
    public void Document(string members) => Files["/ztp.json"] = $"{{'ztp': {{{members}}}}}".Replace('\'', '"');

    public SimulatedSwitch Switch(Faults? faults = null) => new(new("MT1234X56789") { Faults = faults ?? new() }, Link, Settings);

    public Task<SwitchReport> Boot(string members, Faults? faults = null)
    {
        Document(members);
        return Switch(faults).PowerOnAsync(default).WaitAsync(Eventually.Limit);
    }

    public ValueTask<TftpAnswer> OpenAsync(TftpRequest request, CancellationToken cancellation) =>
        new(Find($"/{request.Name}") is { } text ? new Bytes(Encoding.UTF8.GetBytes(text)) : TftpRefusal.NotFound("no such file"));

    public async ValueTask DisposeAsync()
    {
        await Link.DisposeAsync();
        await _tftp.DisposeAsync();
        _dhcp.Dispose();
        _syslog.Dispose();
        _http.Dispose();
    }

    // Ends with the exception that closing the socket raises.
    private static async Task Repeat(Func<Task> step)
    {
        while (true)
        {
            await step().ConfigureAwait(false);
        }
    }

    private string? Find(string path) => Files.GetValueOrDefault(path)?.Replace("URL", Url);

    private async Task AnswerDhcp()
    {
        var received = await _dhcp.ReceiveAsync();
        Assert.True(Codec4.TryParse(received.Buffer, out var request, out _));
        Requests.Enqueue(request);
        var mac = Convert.ToHexString(request.HardwareAddress.Span);
        _leases.TryAdd(mac, FirstAddress.Plus((uint)_leases.Count));
        var reply = new Message4
        {
            IsReply = true,
            Type = request.Type == MessageType4.Discover ? MessageType4.Offer : MessageType4.Ack,
            TransactionId = request.TransactionId,
            HardwareAddress = request.HardwareAddress,
            YourAddress = _leases[mac],
        };
        reply.Options.Add(Code4.ServerId, Address.From(IPAddress.Loopback));
        reply.Options.Add(Code4.LogServers, Address.From(IPAddress.Loopback));
        Options.ToList().ForEach(option => reply.Options.Add(option.Key, option.Value));
        await _dhcp.SendAsync(Codec4.Encode(reply), received.RemoteEndPoint);
    }

    private async Task AnswerHttp(TcpClient client)
    {
        using var reader = new StreamReader(client.GetStream());
        var target = (await reader.ReadLineAsync())!.Split(' ')[1];
        Dictionary<string, string> headers = [];
        while ((await reader.ReadLineAsync())?.Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        var body = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), CultureInfo.InvariantCulture)];
        _ = body.Length > 0 ? await reader.ReadBlockAsync(body) : 0;
        Calls.Enqueue(new(target, ((IPEndPoint)client.Client.RemoteEndPoint!).Address, headers, new string(body)));
        var text = body.Length > 0 ? "" : Find(target) ?? "HTTP/1.1 404 Not Found\r\n\r\n";
        await reader.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(
            text.StartsWith("HTTP/", StringComparison.Ordinal) ? text : $"HTTP/1.1 200 OK\r\n\r\n{text}"));
        client.Dispose();
    }

    private sealed class Bytes(byte[] bytes) : TftpContent
    {
        public override long Length => bytes.Length;

        public override int Read(long offset, Span<byte> buffer) => new MemoryStream(bytes) { Position = offset }.Read(buffer);
    }
}
