using System.Net.Sockets;

namespace ZtpAppliance.Platform;

/// <summary>A listener could not start. The message is written for the operator and holds the fix.</summary>
public sealed class ListenException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <param name="service">What wanted the port, such as "TFTP".</param>
    /// <param name="setting">The key of ztp.yaml that moves the port, if one does.</param>
    public static ListenException ForPort(string service, ProtocolType protocol, int port, string? setting, SocketException cause)
    {
        var (name, flag) = protocol == ProtocolType.Tcp ? ("TCP", 't') : ("UDP", 'u');
        var orMove = setting is null ? "" : $" or change {setting} in ztp.yaml";
        var reason = cause.SocketErrorCode switch
        {
            SocketError.AddressAlreadyInUse => $"another program has it; stop that one (ss -l{flag}np 'sport = :{port}' names it){orMove}",
            SocketError.AccessDenied => $"that needs privilege; run with sudo, install the service with install.sh{orMove}",
            SocketError.AddressNotAvailable => $"this machine does not have that address; add it{orMove}",
            _ => cause.Message,
        };
        return new($"{service} cannot listen on {name} port {port}: {reason}.", cause);
    }
}
