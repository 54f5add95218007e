namespace ZtpAppliance.Ztp.Fleet;

/// <summary>Announces the changes of state that come from time alone, such as a switch that has gone silent.</summary>
public sealed class FleetMonitor(SwitchTable table, Downloads downloads, TimeProvider time)
{
    internal static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Period, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            Look();
        }
    }

    internal void Look()
    {
        downloads.KeepRunsAlive(every: RunStarter.PlaceKeptFor / 4);
        var now = time.GetUtcNow();

        // One that was heard a moment ago may be between an offer and its request.
        foreach (var record in table.All.Where(record =>
            now - record.LastSeen >= Period && Verdict.StateOf(record, now) != record.Announced))
        {
            table.Change(record.Id, static _ => { });
        }
    }
}
