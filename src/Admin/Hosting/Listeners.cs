using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Hosting;

/// <summary>The admin port and the control socket.</summary>
internal sealed class Listeners(AdminOptions options, string site) : IDisposable
{
    internal const int MaxConnections = 512;

    /// <summary>Room for a Kea configuration with 100,000 reservations. Only a caller who has been let in can send it.</summary>
    internal const int MaxBodyBytes = 32 * 1024 * 1024;

    private readonly SocketFile _control = new(StateFiles.ControlSocket(site));
    private int _port;

    public Uri Url
    {
        get
        {
            var address = options.Listen.Address;
            var isAny = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
            var host = !IPAddress.IsLoopback(address) && options.Hosts is [var name, ..]
                ? name
                : isAny ? "127.0.0.1" : address.ToString();
            return new UriBuilder(options.Certificate is null ? "http" : "https", host, _port).Uri;
        }
    }

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = MaxConnections;
        kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;

        // The socket's mode decides who may connect, so whoever does is an administrator.
        kestrel.Listen(_control.EndPoint, listen => listen.Use(next => connection =>
        {
            var socket = connection.Features.Get<IConnectionSocketFeature>()!.Socket;
            connection.Features.Set(new LocalCaller(new(PeerUser.NameOf(socket), IsAdmin: true)));
            return next(connection);
        }));
        kestrel.Listen(options.Listen, listen =>
        {
            listen.Protocols = HttpProtocols.Http1;
            if (options.Certificate is { } certificate)
            {
                listen.UseHttps(new TlsHandshakeCallbackOptions
                {
                    OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate() }),
                });
            }
        });
    }

    public Socket Bind(EndPoint endpoint) => endpoint is IPEndPoint ? BindPort(endpoint) : BindControl();

    public void Dispose() => _control.Dispose();

    private Socket BindPort(EndPoint endpoint)
    {
        try
        {
            var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
            _port = ((IPEndPoint)socket.LocalEndPoint!).Port;
            return socket;
        }
        catch (SocketException e)
        {
            throw ListenException.ForPort("The admin listener", ProtocolType.Tcp, options.Listen.Port, "admin.listen", e);
        }
    }

    private Socket BindControl()
    {
        var path = StateFiles.ControlSocket(site);
        try
        {
            return _control.Bind();
        }
        catch (SocketException e) when (e.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            throw new ListenException($"{path} is in use, so another 'ztp serve' has this site: stop that one first.", e);
        }
        catch (Exception e) when (e is SocketException or IOException or UnauthorizedAccessException)
        {
            throw new ListenException(
                $"{path} cannot be made ({e.Message}): keep state/ on a local disk that this user may write.", e);
        }
    }
}
