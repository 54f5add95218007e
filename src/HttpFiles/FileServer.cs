using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.HttpFiles;

/// <param name="Address">Null listens on every address, IPv4 and IPv6.</param>
/// <param name="Port">0 takes any free port.</param>
/// <param name="Certificate">Makes it HTTPS. It is asked at each handshake, so that a renewed one is picked up.</param>
public sealed record FileServerOptions(IPAddress? Address, int Port, Func<SslStreamCertificateContext>? Certificate = null);

/// <summary>A listener for switches. It is a web host of its own, so that no admin route can ever be reached through it.</summary>
public sealed class FileServer : IAsyncDisposable
{
    internal const int MaxConnections = 8_000;

    /// <summary>Room for a whole site behind one NAT address.</summary>
    internal const int MaxConnectionsPerAddress = 2_000;

    internal const int MaxHeaderBytes = 16 * 1024;
    internal const int MaxReportBytes = 64 * 1024;

    /// <summary>
    /// The kernel would let 4 MB wait unsent on each connection, and a thousand of those use up its memory for TCP, after which
    /// downloads stall. What is in flight does not count.
    /// </summary>
    private const int MaxUnsentBytes = 512 * 1024;

    /// <summary>TCP_NOTSENT_LOWAT, from linux/tcp.h. Connections inherit it from their listener.</summary>
    private const int UnsentLimitOption = 25;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromSeconds(30);

    /// <summary>At a stop, small files finish in this time; an image is broken off, and the switch's curl fetches it again.</summary>
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(2);

    private readonly WebApplication _app;

    private FileServer(WebApplication app) => _app = app;

    public int Port => new Uri(_app.Urls.Single()).Port;

    /// <exception cref="ListenException">The port cannot be had.</exception>
    public static async Task<FileServer> Start(FileServerOptions options, Provisioner provisioner, ReportDesk reports, ILoggerFactory logs)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, options)).UseSockets(sockets =>
        {
            sockets.Backlog = MaxConnections;
            sockets.MaxReadBufferSize = MaxHeaderBytes + MaxReportBytes;
            sockets.CreateBoundListenSocket = endpoint => Bind(endpoint, options);
        });
        var app = builder.Build();
        app.Run(new SwitchRoutes(provisioner, reports).Handle);
        try
        {
            await app.StartAsync();
            return new(app);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(StopLimit);
        await _app.DisposeAsync();
    }

    private static void Configure(KestrelServerOptions kestrel, FileServerOptions options)
    {
        kestrel.AddServerHeader = false;

        // Odd bytes in a product's name are made safe later; they are no reason to refuse the switch.
        kestrel.RequestHeaderEncodingSelector = _ => Encoding.Latin1;
        var limits = kestrel.Limits;
        limits.MaxConcurrentConnections = MaxConnections;
        limits.MaxRequestHeadersTotalSize = MaxHeaderBytes;
        limits.MaxRequestBodySize = MaxReportBytes;
        limits.KeepAliveTimeout = limits.RequestHeadersTimeout = IdleLimit;
        limits.MinResponseDataRate = null; // BodySender has its own limit, which also covers sendfile
        kestrel.Listen(options.Address ?? (Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any), options.Port, listen =>
        {
            listen.Protocols = HttpProtocols.Http1;
            listen.Use(new ConnectionLimiter(MaxConnectionsPerAddress).Install);
            if (options.Certificate is { } certificate)
            {
                listen.UseHttps(new TlsHandshakeCallbackOptions
                {
                    OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate() }),
                });
            }
            else
            {
                listen.Use(DirectSocket.Install);
            }
        });
    }

    private static Socket Bind(EndPoint endpoint, FileServerOptions options)
    {
        try
        {
            var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
            socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, UnsentLimitOption, BitConverter.GetBytes(MaxUnsentBytes));
            return socket;
        }
        catch (SocketException e)
        {
            var name = options.Certificate is null ? "HTTP" : "HTTPS";
            throw ListenException.ForPort(name, ProtocolType.Tcp, options.Port, $"{name.ToLowerInvariant()}.port", e);
        }
    }

    /// <summary>The program decides when this stops; the default lifetime would take signals for itself.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
