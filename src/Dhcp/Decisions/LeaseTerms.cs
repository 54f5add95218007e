using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>How long a lease lasts and when its client should renew.</summary>
internal static class LeaseTerms
{
    /// <summary>The lifetimes of the client's first class that sets each, or else the subnet's.</summary>
    public static (Lifetime Valid, Lifetime Preferred) Lifetimes(Exchange exchange, Subnet subnet)
    {
        Lifetime? valid = null;
        Lifetime? preferred = null;
        foreach (var member in exchange.Client.Classes.Attached)
        {
            valid ??= member.ValidLifetime;
            preferred ??= member.PreferredLifetime;
        }

        return (valid ?? subnet.Settings.ValidLifetime, preferred ?? subnet.Settings.PreferredLifetime);
    }

    /// <summary>T1 and T2 for a lifetime; 0 leaves one to the client.</summary>
    public static (uint T1, uint T2) Timers(ScopeSettings settings, uint lifetime)
    {
        return (settings.RenewTimer ?? Share(settings.T1Percent), settings.RebindTimer ?? Share(settings.T2Percent));

        uint Share(double part) => settings.CalculateTeeTimes ? (uint)Math.Round(part * lifetime, MidpointRounding.AwayFromZero) : 0;
    }
}
