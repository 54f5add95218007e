using System.Net;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>The <c>admin</c> key of ztp.yaml.</summary>
internal sealed record AdminSettings
{
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 8000);

    public static AdminSettings Read(MapReader root, SiteFolder site)
    {
        _ = site;
        var admin = root.Section("admin");
        var listen = admin.Parsed("listen", "an address and a port, such as 127.0.0.1:8000", text => IPEndPoint.TryParse(text, out var at) ? at : null);
        admin.RejectUnknownKeys();
        return listen is null ? new() : new() { Listen = listen };
    }
}
