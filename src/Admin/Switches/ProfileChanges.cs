using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Editing;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Admin.Switches;

/// <summary>The settings of a new profile. With none, the switch takes everything from the default and product layers.</summary>
public sealed record Adoption(string? Group = null, string? Hostname = null, string? Address = null);

/// <param name="Serial">The spare's.</param>
public sealed record Replacement(string Serial);

/// <summary>The actions that edit the site folder for an operator.</summary>
internal sealed class ProfileChanges(AdminContext context, FleetView fleet)
{
    private readonly OperatorActions _actions = new(context.Switches);

    public async Task<ChangeResult> Adopt(string name, Adoption adoption, Caller by)
    {
        var site = await context.Site.RescanAsync();
        var serial = SerialOf(name);
        if (fleet.Find(serial)?.Profile is { } claim)
        {
            throw ApiException.Conflict($"{serial} already has {claim.Place}. Edit that instead.");
        }

        var files = await Publish(SiteEdits.Adopt(site, serial, adoption.Group, adoption.Hostname, adoption.Address));
        var into = string.IsNullOrWhiteSpace(adoption.Group) ? "" : $" into {adoption.Group}";
        context.Audit.Admin(by.Name, $"adopted {serial}{into}");
        await _actions.Note(serial, $"adopted{into} by {by.Name}");
        return new($"{serial} is adopted{into}. {Outlook(serial)}", files);
    }

    /// <summary>
    /// The site is edited first, and every step may be repeated, so the same call finishes one that was interrupted.
    /// </summary>
    public async Task<ChangeResult> Replace(string oldName, Replacement replacement, Caller by)
    {
        var site = await context.Site.RescanAsync();
        var spare = SerialOf(replacement.Serial);
        var old = fleet.Lookup(oldName);
        if (old?.Id == spare)
        {
            throw ApiException.Conflict($"{spare} cannot replace itself. Name the old switch first, then the spare.");
        }

        // Where the profile has moved already, by hand or by a call that was cut short, the leases and the record are left to do.
        var edit = SiteEdits.Replace(site, old?.Profile?.Name ?? old?.Id ?? oldName, spare);
        var hasMoved = old is { Profile: null, Record: not null } && site.Find(spare) is not null;
        if (hasMoved && old!.Verdict.Obstacle?.Cause == Causes.NoProfile)
        {
            throw ApiException.Conflict(
                $"{old.Id} is waiting for a profile, and {spare} has one. "
                + $"If {old.Id} is the spare, name it last: ztp replace {spare} {old.Id}");
        }

        var files = edit.Refusal is not null && hasMoved ? [] : await Publish(edit);
        var profile = fleet.Find(spare)?.Profile ?? old?.Profile;
        foreach (var lease in LeasesToFree(old, profile, spare))
        {
            await context.Dhcp.Leases.DeleteAsync(lease.Address);
            context.Audit.Admin(by.Name, $"deleted the lease for address: {lease.Address}");
        }

        var oldId = old?.Id ?? oldName;
        context.Audit.Admin(by.Name, $"replaced {oldId} with {spare}");
        await (old?.Record is null
            ? _actions.Note(spare, $"took the place of {oldId}, by {by.Name}")
            : _actions.Replace(oldId, spare, by.Name));
        return new($"{spare} has taken the place of {oldId}. {Outlook(spare)}{AddressNews(profile, spare)}", files);
    }

    private static string SerialOf(string? text) => SerialNumber.Parse(text)
        ?? throw ApiException.BadRequest($"{Printable.Quote(text ?? "")} is not a serial. Write it as on the switch's label.");

    private async Task<string[]> Publish(EditResult edit)
    {
        if (edit.Refusal is { } refusal)
        {
            throw ApiException.Conflict(refusal);
        }

        await context.Site.RescanAsync(edit.Changed);
        return [.. edit.Changed];
    }

    /// <summary>
    /// Those of the old switch, and any other on the profile's addresses. The spare's own stay: it still uses that address and
    /// may fetch from it, until DHCP refuses its next request and offers it the profile's.
    /// </summary>
    private List<Lease> LeasesToFree(SwitchStatus? old, Profile? profile, string spare)
    {
        var leases = context.Dhcp.Leases;
        var macs = old?.Record?.Macs() ?? [];
        var ofPorts = macs.SelectMany(
            mac => Enum.GetValues<Family>().SelectMany(family => leases.WithHardwareAddress(family, mac.ToBytes())));
        var onRecord = (old?.Record?.Addresses() ?? [])
            .Select(address => leases.Find(Address.Parse(address))).Where(lease => lease?.Owner == old!.Id);
        var inTheWay = new[] { profile?.Address4, profile?.Address6 }.Select(
            address => address is null ? null : leases.Find(Address.From(address)));
        var spareMacs = context.Switches.Find(spare)?.Macs().ToList() ?? [];
        return
        [
            .. ofPorts.Concat(onRecord).Concat(inTheWay).OfType<Lease>()
                .Where(lease => lease.State != LeaseState.Declined && lease.Owner != spare
                    && !(lease.Mac is { } mac && spareMacs.Contains(mac)))
                .DistinctBy(lease => lease.Address),
        ];
    }

    private string Outlook(string serial) => fleet.Find(serial) switch
    {
        { Record.Held: true } => "It is held until you release it.",
        { } status when PlanRoutes.PlanOf(status, context).Plan.Hold is { } hold =>
            $"It still has to wait: {hold.Reason} {hold.NextStep}",
        _ => "It goes on when it next asks.",
    };

    private string AddressNews(Profile? profile, string spare)
    {
        var held = context.Switches.Find(spare)?.Addresses().ToList() ?? [];
        return (profile?.Address4 ?? profile?.Address6)?.ToString() is not { } address || held.Contains(address)
            ? ""
            : $" Its next DHCP request gives it {address}.";
    }
}
