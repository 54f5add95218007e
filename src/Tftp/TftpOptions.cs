using System.Net;

namespace ZtpAppliance.Tftp;

public sealed record TftpOptions
{
    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; } = 69;

    /// <summary>Null listens on every address, IPv4 and IPv6.</summary>
    public IPAddress? Address { get; init; }

    public int MaxTransfers { get; init; } = 1024;
}
