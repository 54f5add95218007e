using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// What an operator does to a switch's record. Each is durable when it completes, or throws <see cref="FleetStoreException"/>.
/// An id is a serial that has passed <see cref="Identity.SerialNumber"/>, or the id of a record.
/// </summary>
public sealed class OperatorActions(SwitchTable table)
{
    /// <summary>
    /// Keeps the switch from starting a run. One that has begun goes on, since breaking it off could leave it half
    /// configured.
    /// </summary>
    public Task Hold(string id, string by) => Act(id, $"held by {by}", edit =>
    {
        var record = edit.Record with { Held = true, Serial = edit.Record.Serial ?? Identity.SerialNumber.Parse(id) };
        edit.Record = record.Booted is null && record.Run is not null ? record : record with { Obstacle = RunStarter.HoldOn(record) };
    });

    public Task Release(string id, string by) => Act(id, $"released by {by}", edit =>
        edit.Record = edit.Record.Obstacle?.Cause == Causes.Held
            ? edit.Record with { Held = false, Obstacle = null, Booted = edit.Record.Booted is null ? null : edit.Now }
            : edit.Record with { Held = false });

    /// <summary>Retires the old switch's run and ports; its timeline stays. The caller moves the profile and frees the leases.</summary>
    public async Task Replace(string oldId, string newId, string by)
    {
        await Act(oldId, $"replaced with {newId} by {by}", edit =>
        {
            if (edit.Record.Run is { Outcome: RunOutcome.Open } run)
            {
                edit.End(run, RunOutcome.Superseded);
            }

            edit.Record = edit.Record with { ReplacedBy = newId, Ports = [], Obstacle = null, Booted = null };
        });
        await Note(newId, $"took the place of {oldId}, by {by}");
    }

    /// <summary>Puts a line on the timeline, for an action that changed the site and not the record.</summary>
    public Task Note(string id, string text) =>
        Act(id, text, edit => edit.Record = edit.Record with { Serial = edit.Record.Serial ?? Identity.SerialNumber.Parse(id) });

    /// <summary>Deletes the switch's record, timeline and runs. Its profile and leases stay.</summary>
    public Task Forget(string id) => Act(id, "forgotten", edit => edit.Forget = true);

    private Task Act(string id, string text, Action<SwitchEdit> change)
    {
        id = table.Find(id)?.Id ?? id;
        table.Change(id, edit =>
        {
            edit.Note(EntryKind.Operator, Printable.Line(text));
            change(edit);
        });
        return table.Save(id);
    }
}
