namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// A switch's state and, where it needs attention, the likely cause. It follows from the record and the time alone,
/// so that every node of a site comes to the same one.
/// </summary>
public sealed record Verdict(SwitchState State, Obstacle? Obstacle = null)
{
    /// <summary>A switch asks for its document within seconds of its lease.</summary>
    internal static readonly TimeSpan FetchWithin = TimeSpan.FromMinutes(2);

    /// <summary>Longer than the five minutes for which a switch rests between attempts.</summary>
    internal static readonly TimeSpan NextFileWithin = TimeSpan.FromMinutes(10);

    /// <summary>For the time in which an image is installed and booted.</summary>
    internal static readonly TimeSpan InstallWithin = TimeSpan.FromMinutes(30);

    public static Verdict On(SwitchRecord record, DateTimeOffset now)
    {
        var state = StateOf(record, now);
        return new(state, state switch
        {
            SwitchState.Waiting => record.Obstacle,
            SwitchState.Stalled => record.Booted is null ? Silent(record.Run!) : NeverFetched(record),
            SwitchState.Failed => Failed(record.Run!),
            _ => null,
        });
    }

    internal static SwitchState StateOf(SwitchRecord record, DateTimeOffset now) => record switch
    {
        { Obstacle: not null } => SwitchState.Waiting,
        { Booted: { } booted } => now - booted > FetchWithin ? SwitchState.Stalled : SwitchState.Leased,
        { ReplacedBy: not null } => SwitchState.Expected,
        { Run: null or { Outcome: RunOutcome.Superseded } } => record.Addresses().Any() ? SwitchState.Leased : SwitchState.Expected,
        { Run.Outcome: RunOutcome.Provisioned } => SwitchState.Provisioned,
        { Run.Outcome: RunOutcome.Failed } => SwitchState.Failed,
        { Run: var run } when !run.Outstanding().Any() => SwitchState.Delivered,
        { Run: var run } => now - run.LastActive > Patience(run) ? SwitchState.Stalled : SwitchState.Provisioning,
    };

    // With no image of ours, it may be installing one from the operator's own server.
    private static TimeSpan Patience(Run run) => run.Image is { Delivered: false } ? NextFileWithin : InstallWithin;

    private static Obstacle NeverFetched(SwitchRecord record) => record.Ports.All(port => port.Address4 is null)
        ? new(
            Causes.NeverFetched,
            "It took an IPv6 lease but never asked for its document. "
            + "DHCPv6 gives no route, so the link probably has no router advertisements.",
            "Set router-advertisements under dhcp6, or turn them on at the link's router.")
        : new(
            Causes.NeverFetched,
            "It took a lease but never asked for its document.",
            "Check that it can reach this machine's HTTP or TFTP port: "
            + "the subnet's routers option, firewalls, and 'advertise' behind NAT.");

    private static Obstacle Silent(Run run) => new(
        Causes.Silent,
        $"It went silent before it had fetched {string.Join(", ", run.Outstanding())}{Attempt(run)}.",
        run.Image is { Delivered: true }
            ? "It may not have come back from installing the image. Look at its console."
            : "Its configuration may have cut it off from this machine. Run 'nv show system ztp' on its console.");

    private static Obstacle Failed(Run run)
    {
        var failed =
            run.Sections.Where(section => section is { Result: "failed", Ignored: false }).Select(section => section.Name).ToList();
        return new(
            Causes.SectionFailed,
            failed.Count == 0
                ? $"It reported that ZTP failed{Attempt(run)}."
                : $"Section {string.Join(", ", failed)} failed{Attempt(run)}.",
            run.Attempt < Run.MaxAttempts
                ? "Correct the profile; unless the document says otherwise, the switch starts over after five minutes."
                : "It has stopped trying. Correct the profile, then run 'nv action run system ztp' on the switch.");
    }

    private static string Attempt(Run run) => run.Attempt <= Run.MaxAttempts
        ? $" (attempt {run.Attempt} of {Run.MaxAttempts})"
        : $" (attempt {run.Attempt})";
}
