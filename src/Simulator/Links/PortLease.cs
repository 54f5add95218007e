using System.Net;

namespace ZtpAppliance.Simulator.Links;

/// <summary>What DHCP gave one management port.</summary>
/// <param name="Server">The DHCPv4 server's identifier.</param>
internal sealed record PortLease(
    IPAddress Address, int PrefixLength, string? BootUrl, string? Hostname = null, string? Domain = null,
    IPAddress? Server = null, IPAddress? Router = null, IPAddress? LogServer = null);
