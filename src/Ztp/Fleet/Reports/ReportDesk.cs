using System.Net;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>Takes the switch's own word on its run, from the report script or from syslog. Nothing else ends a run well.</summary>
public sealed class ReportDesk(SwitchTable table, ILeaseDirectory leases, TimeProvider time)
{
    /// <summary>Whether a path is where the report script posts, and for which run.</summary>
    public static string? RunIn(string path) =>
        Route.Parse(path) is Route.RunFile { Name: ReportScript.Endpoint } route ? route.Token : null;

    /// <param name="result">"success", "failed", or anything else if the script could not tell.</param>
    /// <param name="text">The output of <c>nv show system ztp</c>.</param>
    /// <returns>False if there is no such run. True once the report is durable.</returns>
    /// <exception cref="FleetStoreException">It could not be stored.</exception>
    public async Task<bool> Report(string token, string? result, string text)
    {
        if (await table.FindByRun(token) is not { Run: { } run } record || run.Outcome == RunOutcome.Superseded
            || time.GetUtcNow() - run.LastActive > Run.MaxIdle)
        {
            return false;
        }

        SectionResult[] stages = [.. StatusText.Stages(text)];
        var outcome = result == "failed" || stages.Any(stage => stage is { Result: "failed", Ignored: false }) ? RunOutcome.Failed
            : result == "success" ? RunOutcome.Provisioned
            : RunOutcome.Open;
        table.Change(record.Id, edit =>
        {
            // A repeat, from curl's retries, changes nothing.
            if (edit.RunOf(token) is { Outcome: RunOutcome.Open })
            {
                Apply(edit, stages, outcome, "its report");
                if (outcome == RunOutcome.Open)
                {
                    edit.Note(EntryKind.Report, "its report gave no result: the script could not run 'nv show system ztp'", run);
                }
            }
        });
        await table.Save(record.Id);
        return true;
    }

    /// <summary>Takes one line of syslog, if it is about ZTP and comes from the address of a switch with a run.</summary>
    /// <returns>Whether it was believed.</returns>
    public bool Syslog(IPAddress sender, string line)
    {
        if (StatusText.Syslog(line) is not { } word || SenderOf(sender) is not { Run: { } run } record
            || time.GetUtcNow() - run.LastActive > Run.MaxIdle)
        {
            return false;
        }

        table.Change(record.Id, edit =>
        {
            // The report script runs before ZTP ends, so a later word of failure corrects it.
            if (edit.RunOf(run.Token)?.Outcome is { } sofar
                && (sofar == RunOutcome.Open || (sofar, word.Outcome) is (RunOutcome.Provisioned, RunOutcome.Failed)))
            {
                Apply(edit, word.Section is { } section ? [section] : [], word.Outcome, "its syslog");
            }
        });
        return true;
    }

    private static void Apply(SwitchEdit edit, SectionResult[] sections, RunOutcome outcome, string source)
    {
        edit.Seen(null, null);
        var run = edit.Record.Run! with { LastActive = edit.Now, Begun = true };
        foreach (var section in sections.Where(section => !run.Sections.Contains(section)))
        {
            var others = run.Sections.Where(old => old.Name != section.Name).TakeLast(StatusText.MaxSections - 1);
            run = run with { Sections = [.. others, section] };
            edit.Note(
                EntryKind.Section,
                $"{section.Name}: {section.Result}{(section is { Ignored: true, Result: "failed" } ? ", ignored" : "")}",
                run);
        }

        edit.Set(run);
        if (outcome != RunOutcome.Open)
        {
            edit.Note(EntryKind.Report, $"ZTP {(outcome == RunOutcome.Failed ? "failed" : "succeeded")}, says {source}", run);

            // The report's own section is still running when it is sent, and no later word of it will be taken.
            edit.End(run with { Sections = run.Sections.RemoveAll(section => section.Result == StatusText.InProgress) }, outcome);
        }
    }

    // The lease decides where there is one, as an address may have gone to another client since it was used in a run.
    private SwitchRecord? SenderOf(IPAddress sender) => leases.HolderOf(sender) is { } holder
        ? holder.Serial is { } serial ? table.Find(serial) : table.FindByPort(holder.PortId)
        : table.Index.ByCaller(sender.ToString());
}
