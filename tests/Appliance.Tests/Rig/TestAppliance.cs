using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Rig;

/// <summary>The real program with a site of its own, in a namespace of its own, where it may take its usual ports.</summary>
internal sealed class TestAppliance : IAsyncDisposable
{
    public static readonly string Program = Path.Combine(AppContext.BaseDirectory, "ztp");

    private readonly List<Host> _neighbours = [];

    private TestAppliance(Host host) => (Host, Http) = (host, ClientIn(host));

    public Host Host { get; }

    public TempFolder Site { get; } = new();

    /// <summary>A client inside the appliance's namespace, so <c>http://127.0.0.1</c> is the appliance.</summary>
    public HttpClient Http { get; }

    /// <summary>The process of the latest start.</summary>
    public Child Server { get; private set; } = null!;

    public string AdminToken => File.ReadAllText(Site["state/admin.token"]).Trim();

    /// <param name="settings">ztp.yaml, to which a short settling time is added; null for no file.</param>
    public static async Task<TestAppliance> Create(string? settings = "")
    {
        var appliance = new TestAppliance(await Host.Create());
        if (settings is not null)
        {
            appliance.Configure(settings);
        }

        return appliance;
    }

    /// <summary>A client whose connections start in a namespace. It follows no redirect and uses no proxy.</summary>
    public static HttpClient ClientIn(Host host) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        ConnectCallback = async (context, cancellation) =>
        {
            var socket = await host.Inside(() => new Socket(SocketType.Stream, ProtocolType.Tcp));
            await socket.ConnectAsync(IPAddress.Parse(context.DnsEndPoint.Host), context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        },
    });

    public void Configure(string settings) => Site.Write("ztp.yaml", $"settle: 100ms\n{settings}\n");

    /// <summary>Another namespace, which ends with this appliance.</summary>
    public async Task<Host> AddHost()
    {
        _neighbours.Add(await Host.Create());
        return _neighbours[^1];
    }

    /// <summary>Makes a bridge with these addresses, for switches and relays to be cabled to.</summary>
    public async Task AddNetwork(string name, params string[] addresses)
    {
        await Host.Ip($"link add name {name} type bridge mcast_snooping 0");
        foreach (var address in addresses)
        {
            await Host.Ip($"address add {address} dev {name}");
        }

        // A bridge with no port has no carrier.
        await Host.Cable($"{name}-a", Host, $"{name}-b");
        await Host.Ip($"link set dev {name}-a master {name}");
        await Host.Ip($"link set dev {name} up");
    }

    /// <summary>Starts <c>ztp serve</c> and waits until it is ready.</summary>
    public Task Serve(params string[] flags) => Serve(flags, under: []);

    /// <param name="under">The start of a command line that ends by executing the program.</param>
    public async Task Serve(string[] flags, string[] under)
    {
        // Files that were there before the start need not settle.
        foreach (var path in Directory.EnumerateFileSystemEntries(Site.Path, "*", SearchOption.AllDirectories))
        {
            await Eventually.True(() => DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > TimeSpan.FromMilliseconds(150), () => path);
        }

        Server = Host.Start([.. under, Program, "serve", "--site", Site.Path, .. flags]);
        await Server.WaitForText(" is serving ");
    }

    public async Task Stop(string signal = "TERM")
    {
        await Server.Signal(signal);
        await Server.Finish();
    }

    /// <summary>Runs a command of the program on this site.</summary>
    public Task<Outcome> Ztp(params string[] arguments) => Host.Run([Program, .. arguments, "--site", Site.Path]);

    public async Task<JsonArray> List(params string[] command) => JsonNode.Parse((await Ztp([.. command, "--json"])).Checked())!.AsArray();

    /// <summary>Waits until <c>ztp status</c> shows the switch in a state, and gives its row.</summary>
    public async Task<JsonNode> WaitForState(string serial, string state)
    {
        JsonNode? row = null;
        await Eventually.True(
            async () =>
                (string?)(row = (await List("status")).FirstOrDefault(item => (string?)item!["serial"] == serial))?["state"] == state,
            () => $"{serial} to be {state}; it is {row?.ToJsonString()}\n{Server.Printed}");
        return row!;
    }

    public async Task<(HttpStatusCode Status, string Body)> Health()
    {
        using var response = await Http.GetAsync("http://127.0.0.1:8000/healthz");
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Task.WhenAll(_neighbours.Append(Host).Select(host => host.DisposeAsync().AsTask()));
        Site.Dispose();
    }
}
