using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The settings of ztp.yaml that decide who gets files, and under which URL.</summary>
public sealed record ServingRules
{
    /// <summary>A switch's files go by header or path only to an address that we leased to it.</summary>
    public bool CheckSource { get; init; }

    /// <summary>The networks that may fetch; none means any.</summary>
    public IReadOnlyList<IPNetwork> AllowFrom { get; init; } = [];

    /// <summary>0 means no cap.</summary>
    public int MaxImageDownloads { get; init; }

    /// <summary>The hosts to put in URLs in place of our own address.</summary>
    public IReadOnlyList<AdvertisedHost> Advertise { get; init; } = [];

    public bool UseHttps { get; init; }

    /// <summary>The port of the scheme in use.</summary>
    public int Port { get; init; } = 80;

    /// <summary>Our name for a switch that reaches us at this address: an advertised one of its family, else the address.</summary>
    public AdvertisedHost HostFor(IPAddress local) =>
        Advertise.FirstOrDefault(host => host.Family == local.AddressFamily)
        ?? Advertise.FirstOrDefault(host => host.Family is null)
        ?? AdvertisedHost.Of(local);

    /// <summary>The base URL, with no slash at its end.</summary>
    public string UrlFor(IPAddress local)
    {
        var host = HostFor(local);
        var (scheme, usual) = UseHttps ? ("https", 443) : ("http", 80);
        return (host.Port ?? Port) is var port && port == usual ? $"{scheme}://{host.Name}" : $"{scheme}://{host.Name}:{port}";
    }

    internal bool Allows(IPAddress caller) => AllowFrom.Count == 0 || AllowFrom.Any(network => network.Contains(caller));
}

/// <param name="Name">As it stands in a URL, so an IPv6 address is in brackets.</param>
/// <param name="Family">Null for a DNS name, which serves both.</param>
/// <param name="Port">Where a NAT maps another port to ours.</param>
public sealed record AdvertisedHost(string Name, AddressFamily? Family, int? Port = null)
{
    public static AdvertisedHost Of(IPAddress address) => new(
        address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() : $"[{address.Bare()}]",
        address.AddressFamily);
}
