using System.Net;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Limits;

/// <summary>The running server, under the cap, against more than it takes.</summary>
public sealed class WireLimitTests : IAsyncLifetime
{
    private readonly List<IDisposable> _open = [];
    private TestAppliance _appliance = null!;

    public async Task InitializeAsync()
    {
        _appliance = await TestAppliance.Create();
        _appliance.Site.Write("profiles/MT1/commands.txt", "true\n");
        await _appliance.Host.Start(Capped.Ztp("serve", "--site", _appliance.Site.Path)).WaitForText(" is serving ");
    }

    public async Task DisposeAsync()
    {
        _open.ForEach(item => item.Dispose());
        await _appliance.DisposeAsync();
    }

    [Fact]
    public async Task One_address_loses_its_surplus_connections_while_another_is_served()
    {
        var sockets = await Connect("127.0.0.2", 80, 2_050);

        await Eventually.True(() => sockets.Count(IsClosed) >= 50, () => "the surplus to be closed");
        using var response = await _appliance.Http.GetAsync("http://127.0.0.1/nothing");
        Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
    }

    [Fact]
    public async Task The_admin_port_closes_surplus_connections_and_the_command_line_still_works()
    {
        var sockets = await Connect("127.0.0.1", 8000, 550);

        await Eventually.True(() => sockets.Count(IsClosed) >= 550 - 512, () => "the surplus to be closed");
        Assert.Contains("MT1", (await _appliance.Ztp("status")).Checked());
    }

    [Fact]
    public async Task A_watcher_past_the_limit_is_told_to_close_another()
    {
        _appliance.Http.DefaultRequestHeaders.Authorization = new("Bearer", _appliance.AdminToken);
        List<HttpResponseMessage> responses = [];
        for (var i = 0; i <= 64; i++)
        {
            responses.Add(await _appliance.Http.GetAsync("http://127.0.0.1:8000/api/v1/events", HttpCompletionOption.ResponseHeadersRead));
            _open.Add(responses[i]);
        }

        Assert.All(responses[..^1], response => Assert.Equal(HttpStatusCode.OK, response.StatusCode));
        Assert.Equal(HttpStatusCode.TooManyRequests, responses[^1].StatusCode);
        Assert.Contains("64 watchers", await responses[^1].Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_largest_datagrams_leave_the_server_running()
    {
        using var client = await _appliance.Host.Inside(() => new UdpClient(AddressFamily.InterNetwork));
        var huge = Encoding.ASCII.GetBytes($"\0\u0001{new string('a', 65_000)}\0octet\0");
        await client.SendAsync(huge, new IPEndPoint(IPAddress.Loopback, 69));
        await client.SendAsync(huge, new IPEndPoint(IPAddress.Loopback, 514));

        const int FileNotFound = 68;
        Assert.Equal(FileNotFound, (await _appliance.Host.Run("curl", "-sS", "tftp://127.0.0.1/nothing")).ExitCode);
        Assert.Equal(HttpStatusCode.OK, (await _appliance.Health()).Status);
    }

    private static bool IsClosed(Socket socket) => socket.Poll(0, SelectMode.SelectRead);

    private async Task<List<Socket>> Connect(string from, int port, int count)
    {
        var sockets = await _appliance.Host.Inside(() => Enumerable.Range(0, count)
            .Select(_ => new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp))
            .ToList());
        _open.AddRange(sockets);
        foreach (var socket in sockets)
        {
            socket.Bind(new IPEndPoint(IPAddress.Parse(from), 0));
            await socket.ConnectAsync(IPAddress.Loopback, port);
        }

        return sockets;
    }
}
