using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Admin.Switches;

/// <summary>What a switch would get if it asked now, and which file decided each thing.</summary>
/// <param name="Hold">Why it would get nothing yet. The rest is then as much as could be worked out.</param>
/// <param name="Layers">The folders and the inventory row that the plan was made from, weakest first.</param>
public sealed record PlanView(
    HoldView? Hold, string? Image, string[] Sections, string[] Layers,
    PlanFileView[] Files, SettingView[] Settings, ProblemView[] Problems)
{
    internal static PlanView Of(Plan plan, string server) => new(
        plan.Hold is { } hold ? new(hold.Kind.Kebab(), hold.Reason, hold.NextStep) : null,
        plan.Draft?.Image.Reason,
        [.. plan.Draft?.Sections ?? []],
        [.. plan.Layers.Select(place => place.ToString())],
        plan.Draft is { } draft
            ? [.. ShownFile.AllOf(draft, server).Select(file => FileOf(draft, file.Key, file.Value.Length))]
            : [],
        [.. plan.Decisions.Select(decision => new SettingView(
            decision.Key, decision.Value, decision.Place.ToString(),
            [.. decision.Hidden.Select(hidden => hidden.Place.ToString())]))],
        [.. plan.Problems.Select(problem => ProblemView.Of(new(problem, []), mayQuote: true))]);

    private static PlanFileView FileOf(Delivery delivery, string name, int length)
    {
        var file = name == Delivery.DocumentName ? delivery.OperatorDocument : delivery.Files[name];
        return new(name, length, file?.Place.ToString(), [.. file?.Hidden.Select(place => place.ToString()) ?? []]);
    }
}

public sealed record HoldView(string Cause, string Reason, string NextStep);

/// <param name="From">The file or template that it comes from; null for a generated document.</param>
/// <param name="Overrides">The files of the same name in weaker layers.</param>
public sealed record PlanFileView(string Name, int Length, string? From, string[] Overrides);

/// <param name="Overrides">The places where weaker layers set it.</param>
public sealed record SettingView(string Key, string Value, string From, string[] Overrides);
