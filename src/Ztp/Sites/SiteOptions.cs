using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Sites;

/// <summary>The settings of ztp.yaml that bear on the site folder.</summary>
public sealed record SiteOptions
{
    /// <summary>Whether a switch that no profile names is provisioned from the default and product layers.</summary>
    public bool ProvisionUnknown { get; init; }

    /// <summary>Whether a generated document ends with the report script.</summary>
    public bool Report { get; init; } = true;

    /// <summary>How long a file or folder must be quiet before it is used.</summary>
    public TimeSpan Settle { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>Folders besides profiles/ and images/ that symbolic links may lead to; relative ones start at the site.</summary>
    public IReadOnlyList<string> LinkTargets { get; init; } = [];

    public SiteNetwork Network { get; init; } = new();
}

/// <summary>What profiles are checked against: the networks that we serve, and the URLs that lead to us.</summary>
public sealed record SiteNetwork
{
    /// <summary>The subnets of our DHCP servers. Addresses of a family with no subnet are not checked.</summary>
    public IReadOnlyList<IPNetwork> Subnets { get; init; } = [];

    public IReadOnlyList<AddressPool> Pools { get; init; } = [];

    /// <summary>The addresses that the DHCP configuration reserves.</summary>
    public IReadOnlyList<ReservedAddress> Reservations { get; init; } = [];

    /// <summary>Our base URLs, such as <c>http://198.51.100.1</c> and <c>tftp://198.51.100.1</c>; an HTTP one first.</summary>
    public IReadOnlyList<string> BaseUrls { get; init; } = [];
}

public sealed record AddressPool(IPAddress First, IPAddress Last);

/// <param name="Mac">The holder's address, if the reservation goes by it.</param>
public sealed record ReservedAddress(IPAddress Address, MacAddress? Mac, Place Place);
