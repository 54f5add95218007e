using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>The values that pass from the global scope through a shared network to a subnet. Times are in seconds.</summary>
public sealed record ScopeSettings
{
    public Lifetime ValidLifetime { get; init; } = new(7200);

    /// <summary>DHCPv6 only.</summary>
    public Lifetime PreferredLifetime { get; init; } = new(3600);

    public uint? RenewTimer { get; init; }

    public uint? RebindTimer { get; init; }

    public bool CalculateTeeTimes { get; init; }

    public double T1Percent { get; init; } = 0.5;

    public double T2Percent { get; init; } = 0.875;

    public bool Authoritative { get; init; }

    public bool MatchClientId { get; init; } = true;

    public bool RapidCommit { get; init; }

    public BootFields Boot { get; init; } = BootFields.None;

    public bool ReservationsGlobal { get; init; }

    public bool ReservationsInSubnet { get; init; } = true;

    public HostnameRules Hostnames { get; init; } = new();

    public PingCheck PingCheck { get; init; } = new();
}

/// <summary>A lifetime in seconds, and the bounds within which a client may choose another.</summary>
public sealed record Lifetime(uint Default, uint Min, uint Max)
{
    public Lifetime(uint seconds)
        : this(seconds, seconds, seconds)
    {
    }

    public uint For(uint? requested) => requested is { } seconds ? Math.Clamp(seconds, Min, Max) : Default;
}

/// <summary>The DHCPv4 header's siaddr, sname and file. Null is "not set here".</summary>
public sealed record BootFields(Address? NextServer, string? ServerHostname, string? BootFileName)
{
    public static BootFields None { get; } = new(null, null, null);
}

/// <summary>Probing an address before its first offer.</summary>
/// <param name="Requests">How many unanswered probes show that the address is free.</param>
/// <param name="ReplyTimeoutMilliseconds">The wait after each probe.</param>
/// <param name="RecentSeconds">No probe is sent when the same client used the address this recently.</param>
public sealed record PingCheck(bool Enabled = false, int Requests = 1, int ReplyTimeoutMilliseconds = 100, uint RecentSeconds = 60);
