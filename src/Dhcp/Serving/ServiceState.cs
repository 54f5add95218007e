using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>What the operator can change while packets are being served. Any thread may use it.</summary>
internal sealed class ServiceState(TimeProvider time)
{
    private readonly FamilyState _v4 = new();
    private readonly FamilyState _v6 = new();

    /// <summary>Set under the table's gate when the server stops. Nothing is queued for the store after that.</summary>
    public bool IsClosed { get; set; }

    public DhcpConfiguration? Configuration(Family family) => Volatile.Read(ref Of(family).Configuration);

    public void Configure(Family family, DhcpConfiguration? configuration)
    {
        if (configuration is not null && configuration.Family != family)
        {
            throw new ArgumentException($"The configuration is for {configuration.Family}, not {family}.", nameof(configuration));
        }

        Volatile.Write(ref Of(family).Configuration, configuration);
    }

    public bool IsEnabled(Family family) =>
        Volatile.Read(ref Of(family).Pause) is not { } pause || time.GetElapsedTime(pause.Start) >= pause.Length;

    /// <param name="period">Null is until further notice.</param>
    public void Disable(Family family, TimeSpan? period) =>
        Volatile.Write(ref Of(family).Pause, new(time.GetTimestamp(), period ?? TimeSpan.MaxValue));

    public void Enable(Family family) => Volatile.Write(ref Of(family).Pause, null);

    private FamilyState Of(Family family) => family == Family.V4 ? _v4 : _v6;

    private sealed record Pause(long Start, TimeSpan Length);

    private sealed class FamilyState
    {
        public DhcpConfiguration? Configuration;
        public Pause? Pause;
    }
}
