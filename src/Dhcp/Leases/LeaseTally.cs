namespace ZtpAppliance.Dhcp.Leases;

/// <summary>The rows of one subnet and type, and what has become of them since the start.</summary>
internal sealed record LeaseTally
{
    public long Leased { get; set; }

    public long Declined { get; set; }

    public long Granted { get; set; }

    public long Reclaimed { get; set; }

    public long Recovered { get; set; }

    public static LeaseTally Sum(IEnumerable<LeaseTally> tallies) => tallies.Aggregate(new LeaseTally(), (sum, tally) => new()
    {
        Leased = sum.Leased + tally.Leased,
        Declined = sum.Declined + tally.Declined,
        Granted = sum.Granted + tally.Granted,
        Reclaimed = sum.Reclaimed + tally.Reclaimed,
        Recovered = sum.Recovered + tally.Recovered,
    });
}
