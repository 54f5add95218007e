using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Admin.Switches;

/// <summary>What an action did.</summary>
/// <param name="Message">For the operator.</param>
/// <param name="Files">The files and folders of the site that it changed.</param>
public sealed record ChangeResult(string Message, string[] Files);

/// <summary>What an operator does to a switch's record, from a command, the dashboard or the API.</summary>
internal sealed class SwitchChanges(AdminContext context, FleetView fleet)
{
    private readonly OperatorActions _actions = new(context.Switches);

    /// <summary>A switch may be held before it has appeared or has a profile.</summary>
    public async Task<ChangeResult> Hold(string name, Caller by)
    {
        var status = fleet.Lookup(name);
        var id = status is null
            ? SerialNumber.Parse(name) ?? throw ApiException.BadRequest($"{Printable.Quote(name)} is not a serial.")
            : status.Record?.Id ?? status.Profile?.Serial
                ?? throw ApiException.Conflict(
                    $"{status.Id} is a profile that no switch has taken yet. Hold the switch by its serial.");
        await _actions.Hold(id, by.Name);
        context.Audit.Admin(by.Name, $"held {id}");
        return new(
            status switch
            {
                null => $"{id} is held. It has not appeared and has no profile, so check the serial.",
                { Verdict.State: SwitchState.Provisioning } =>
                    $"{id} is held. Its run goes on, since breaking off could leave it half configured.",
                _ => $"{id} is held: it starts no run until it is released.",
            },
            []);
    }

    public async Task<ChangeResult> Release(string name, Caller by)
    {
        var status = fleet.Require(name);
        if (status.Record is not { Held: true })
        {
            return new($"{status.Id} was not held by an operator. {status.Verdict.Obstacle?.Reason}".TrimEnd(), []);
        }

        await _actions.Release(status.Id, by.Name);
        context.Audit.Admin(by.Name, $"released {status.Id}");
        return new($"{status.Id} is released: it goes on when it next asks.", []);
    }

    public async Task<ChangeResult> Forget(string name, Caller by)
    {
        var status = fleet.Require(name);
        if (status.Record is null or { Held: true })
        {
            throw ApiException.Conflict(status.Record is null
                ? $"{status.Id} has not appeared, so there is nothing to forget. Delete its profile instead."
                : $"{status.Id} is held, and forgetting it would let it go on. Release it first.");
        }

        await _actions.Forget(status.Id);
        context.Audit.Admin(by.Name, $"forgot {status.Id}");
        return new($"{status.Id} is forgotten. Its profile and leases stay.", []);
    }
}
