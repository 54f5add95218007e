using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>
/// The one function that decides what a switch gets. It reads no disk, clock or network, so a preview cannot differ from
/// the real thing. A switch that finishes ZTP never asks again: whenever there is doubt, it is held.
/// </summary>
public static class Planner
{
    public static Plan Plan(Site site, SwitchFacts facts) => Plan(site, facts, site.Find(facts));

    /// <summary>The plan for a switch that is taken to have this profile, as when previewing one that goes by its port.</summary>
    public static Plan Plan(Site site, SwitchFacts facts, Profile? profile)
    {
        var tree = site.Tree;
        facts = facts.Product is null ? facts with { Product = profile?.Product } : facts;
        var stack = tree.Shared.StackOf(profile, facts.Product);
        if (Unsettled(site, facts, profile, stack) is { } settling)
        {
            return new(profile, Holds.StillCopying(settling)) { Stack = stack };
        }

        var problems = new ProblemList();
        problems.AddRange(tree.Layout.ForEverySwitch);
        if (profile is null && !problems.HasErrors && !MayProvisionUnknown(site, facts))
        {
            return new(null, Holds.NoProfile(site, facts));
        }

        problems.AddRange(profile?.Disputes ?? tree.Layout.ForUnknownSwitches);
        problems.AddRange(stack.Layers.SelectMany(layer => layer.Problems));

        // With its settings in doubt, a template's complaints about missing values would only mislead.
        var areSettingsSound = !stack.Layers.Any(layer => layer.Problems.Any(problem => problem.Rule == "syntax"));
        NameRules.CheckGroup(tree.Shared, tree.Shared.GroupOf(profile, facts.Product), problems);
        NameRules.CheckProduct(tree.Shared, facts.Product, problems);
        var builder = new DeliveryBuilder(site, facts, profile, stack, problems);
        var draft = areSettingsSound ? builder.Build() : null;
        Problem[] found = [.. problems.Distinct().Select(Secrets.Mask)];
        var hold = Holds.StillCopying(builder.Settling)
            ?? Rival(site, facts, profile)
            ?? Holds.ForErrors(found)
            ?? Holds.ForImages(builder.NeededImages)
            ?? (DoesNothing(draft!, profile) ? Holds.NothingToDo(draft!.Image) : null);
        return new(profile, hold, draft) { Stack = stack, Problems = found, Claims = builder.Claims };
    }

    /// <summary>A ping that comes from a shared layer is no reason to let a switch end ZTP with no configuration.</summary>
    private static bool DoesNothing(Delivery draft, Profile? profile)
    {
        var isPingWork = AsksForPing(profile?.Folder) || AsksForPing(profile?.Row);
        string[] idle = isPingWork ? [Delivery.ReportSection] : [Delivery.ReportSection, GeneratedDocument.PingSection];
        return draft.Sections.All(name => draft.OperatorDocument is null && idle.Contains(name));
    }

    private static bool AsksForPing(Layer? own) =>
        own?.Settings is { Ping: not null } || own?.Settings.Sections?[DocumentGrammar.ConnectivityCheck] is not null;

    private static bool MayProvisionUnknown(Site site, SwitchFacts facts) =>
        site.Options.ProvisionUnknown && facts.Serial is { } serial && site.Tree.PartAt(serial) is null;

    /// <summary>A folder or file that is being changed, and that is or may become one of this switch's layers.</summary>
    private static Layer? Unsettled(Site site, SwitchFacts facts, Profile? profile, LayerStack stack)
    {
        if (facts.Serial is { } serial && site.Tree.PartAt(serial) is { Layer.IsSettling: true } own)
        {
            return own.Layer;
        }

        if (profile is null && !site.Options.ProvisionUnknown)
        {
            return site.Tree.Inventories.FirstOrDefault(part => part.Layer.IsSettling)?.Layer;
        }

        // A switch that the inventory did not name before goes on, unless it has never been read.
        bool MayName(Part inventory) => inventory.Table is null || profile is not { Row: null };
        return stack.Layers.FirstOrDefault(layer => layer.IsSettling)
            ?? site.Tree.Inventories.FirstOrDefault(part => part.Layer.IsSettling && MayName(part))?.Layer
            ?? (profile is null ? site.Tree.Arriving : null);
    }

    /// <summary>Only the switch can show that two profiles name different ports of it.</summary>
    private static Hold? Rival(Site site, SwitchFacts facts, Profile? profile)
    {
        var index = site.Tree.Index;
        if (profile is null || index.ByName(facts.Serial) is not null)
        {
            return null;
        }

        var isByMac = facts.Macs.Any(mac => mac == profile.Mac);
        var claims = isByMac ? facts.Macs.Select(index.ByMac) : facts.Cabling.Select(index.ByPort);
        return claims.FirstOrDefault(other => other is not null && other != profile) is not { } rival ? null
            : isByMac ? Holds.TwoProfiles(profile, rival)
            : Holds.TwoPlaces(profile, rival);
    }
}
