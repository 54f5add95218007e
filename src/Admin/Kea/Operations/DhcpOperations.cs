using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>
/// All that can be done to the DHCP server from outside. Kea's commands and <c>/api/v1</c> are two faces of it. A refusal
/// is an <see cref="Api.ApiException"/>, and has changed nothing.
/// </summary>
internal sealed class DhcpOperations
{
    private readonly AdminContext _context;
    private readonly Dictionary<Family, StatisticHistory> _statistics;

    public DhcpOperations(AdminContext context)
    {
        _context = context;
        _statistics = Enum.GetValues<Family>().ToDictionary(
            family => family, family => new StatisticHistory(context.Dhcp, family, context.Audit, context.Time));
        Leases = new(context.Dhcp, context.DhcpConfiguration, context.Audit, context.Time);
        Reservations = new(context.DhcpConfiguration, context.Audit);
        Configuration = new(context.DhcpConfiguration, context.Audit);
        Parts = new(Configuration);
    }

    public LeaseOperations Leases { get; }

    public ReservationOperations Reservations { get; }

    public ConfigurationOperations Configuration { get; }

    public PartOperations Parts { get; }

    public StatisticHistory Statistics(Family family) => _statistics[family];

    /// <param name="seconds">Null is until it is enabled.</param>
    public void Disable(Family family, long? seconds, string who)
    {
        _context.Dhcp.Disable(family, seconds is { } period ? TimeSpan.FromSeconds(period) : null);
        _context.Audit.Admin(who, $"disabled DHCPv{(int)family}{(seconds is null ? "" : $" for {seconds} seconds")}");
    }

    public void Enable(Family family, string who)
    {
        _context.Dhcp.Enable(family);
        _context.Audit.Admin(who, $"enabled DHCPv{(int)family}");
    }

    /// <summary>Reads ztp.yaml and the Kea files again, as SIGHUP does.</summary>
    public async Task Reload(string who)
    {
        var problems = await _context.Reload();
        if (problems.Any(problem => problem.Severity == Documents.Severity.Error))
        {
            throw Arguments.Invalid(problems);
        }

        _context.Audit.Admin(who, "reloaded the settings");
    }

    public void Shutdown(string who)
    {
        _context.Audit.Admin(who, "shut the appliance down");
        _context.Stop();
    }
}
