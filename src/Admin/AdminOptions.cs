using System.Net;
using System.Net.Security;
using ZtpAppliance.Admin.Monitoring;
using ZtpAppliance.Admin.Webhooks;

namespace ZtpAppliance.Admin;

/// <summary>The <c>admin</c> and <c>webhooks</c> settings.</summary>
public sealed record AdminOptions
{
    /// <summary>Port 0 takes any free one.</summary>
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 8000);

    /// <summary>Makes it HTTPS. It is asked at each handshake, so that a renewed one is picked up.</summary>
    public Func<SslStreamCertificateContext>? Certificate { get; init; }

    /// <summary>The names under which it may be reached, besides any address, localhost and this machine's name.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public bool ReadOnlyToken { get; init; }

    public IReadOnlyList<Webhook> Webhooks { get; init; } = [];

    /// <summary>More for <c>/metrics</c>, from parts that this project does not know.</summary>
    public Func<IEnumerable<Reading>> MoreReadings { get; init; } = () => [];

    /// <summary>A warning, if tokens would cross a network in the clear.</summary>
    internal string? Exposure => Certificate is null && !IPAddress.IsLoopback(Listen.Address)
        ? $"The admin listener is on {Listen} without TLS, so tokens cross the network in the clear. Set admin.certificate."
        : null;
}
