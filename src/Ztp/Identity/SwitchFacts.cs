using System.Net;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Identity;

/// <summary>What is known of a switch when it asks. Text may be given as it came from the wire: it is checked here.</summary>
public sealed record SwitchFacts
{
    /// <summary>The URL under which this switch reaches us, such as <c>http://198.51.100.1</c>.</summary>
    public required string Server { get; init => field = value.TrimEnd('/'); }

    public string? Serial { get; init => field = SerialNumber.Parse(value); }

    public string? Product { get; init => field = WireText.Safe(value); }

    /// <summary>The release that it runs now.</summary>
    public string? NvosVersion { get; init => field = WireText.Safe(value); }

    /// <summary>Its management ports' addresses and its base address, as far as they are known.</summary>
    public IReadOnlyList<MacAddress> Macs { get; init; } = [];

    public RelayPort Port { get; init; }

    /// <summary>Where each of its ports is cabled, as far as that is known.</summary>
    public IReadOnlyList<RelayPort> Cabling { get; init; } = [];

    /// <summary>The address that it was leased. A template sees it as <c>leased_address</c>.</summary>
    public IPAddress? Address { get; init; }
}
