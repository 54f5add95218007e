using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Simulator.Links;

namespace ZtpAppliance.Simulator.Downloads;

/// <summary>All that a switch sends from its leased address. It calls the appliance and no one else.</summary>
internal sealed class Caller(Link link, PortLease lease, SimulatorOptions options)
{
    private const int ReadSize = 64 * 1024;

    /// <summary>All the switches share one kernel, whose memory for TCP would run out if each buffer grew as it liked.</summary>
    private const int ReceiveBuffer = 256 * 1024;

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(30);

    public async Task GetAsync(Uri url, IEnumerable<(string Name, string Value)> headers, Download download, CancellationToken cancellation)
    {
        if (url.Scheme != "tftp")
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url);
            foreach (var (name, value) in headers)
            {
                request.Headers.TryAddWithoutValidation(name, value);
            }

            await SendAsync(request, download, cancellation);
            return;
        }

        try
        {
            var server = new IPEndPoint(await ResolveAsync(url, cancellation), url.IsDefaultPort ? options.TftpPort : url.Port);
            using var socket = link.Open(lease.Address, ProtocolType.Udp);
            await TftpClient.GetAsync(socket, server, Uri.UnescapeDataString(url.AbsolutePath[1..]), download, cancellation);
        }
        catch (SocketException e)
        {
            throw new BrokenDownloadException(e.Message);
        }
    }

    public async Task PostAsync(Uri url, string text, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new StringContent(text) };
        using var ignored = new Download(keep: false, breaks: false);
        await SendAsync(request, ignored, cancellation);
    }

    /// <summary>Sends a line to the server in option 7, if that is the appliance. The switch puts no priority before it.</summary>
    public void Log(string line)
    {
        if (options.SyslogPort is not { } port || lease.LogServer is not { } server || !IsAppliance(server.ToString()))
        {
            return;
        }

        using var socket = link.Open(lease.Address, ProtocolType.Udp);
        try
        {
            socket.SendTo(Encoding.UTF8.GetBytes(line), new IPEndPoint(server, port));
        }
        catch (SocketException)
        {
            // Syslog promises nothing.
        }
    }

    private bool IsAppliance(string host) =>
        host == lease.Server?.ToString() || (Uri.TryCreate(lease.BootUrl, UriKind.Absolute, out var boot) && host == boot.Host);

    private async Task<IPAddress> ResolveAsync(Uri url, CancellationToken cancellation)
    {
        if (!IsAppliance(url.Host))
        {
            throw new StepException($"{url.Host} is not the appliance, and the simulator calls no other host");
        }

        var addresses =
            IPAddress.TryParse(url.Host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(url.IdnHost, cancellation);
        return Array.Find(addresses, address => address.AddressFamily == lease.Address.AddressFamily)
            ?? throw new StepException($"{url.Host} cannot be reached from {lease.Address}");
    }

    private async Task SendAsync(HttpRequestMessage request, Download download, CancellationToken cancellation)
    {
        var url = request.RequestUri!;
        if (url.Scheme is not ("http" or "https"))
        {
            throw new StepException($"the simulator does not speak {url.Scheme} here");
        }

        var buffer = ArrayPool<byte>.Shared.Rent(ReadSize);
        try
        {
            // Each call is a new curl process on the switch, so it has its own connection.
            using var client = Client(new IPEndPoint(await ResolveAsync(url, cancellation), url.Port));
            using var response = await client.SendAsync(request, cancellation);

            // A redirect is neither followed nor a failure: its body becomes the file.
            if ((int)response.StatusCode is >= 400 and var status)
            {
                throw status >= 500 ? new BrokenDownloadException($"HTTP {status}") : new StepException($"HTTP {status}");
            }

            await using var body = await response.Content.ReadAsStreamAsync(cancellation);
            while (await body.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                download.Append(buffer.AsSpan(0, count));
            }
        }
        catch (HttpRequestException e) when (e.InnerException is SimulationException cause)
        {
            throw cause;
        }
        catch (Exception e) when (e is HttpRequestException or IOException or SocketException || e.InnerException is TimeoutException)
        {
            throw new BrokenDownloadException(e.GetBaseException().Message);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private HttpMessageInvoker Client(IPEndPoint server) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        MaxResponseDrainSize = 0,
        ConnectTimeout = ConnectTimeout,
        ConnectCallback = async (_, cancellation) =>
        {
            var socket = link.Open(lease.Address, ProtocolType.Tcp);
            try
            {
                socket.ReceiveBufferSize = ReceiveBuffer;
                await socket.ConnectAsync(server, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        },
    });
}
