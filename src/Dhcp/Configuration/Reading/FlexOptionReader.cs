using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads one entry of flex_option's <c>options</c>: a rule for the option, or rules for its sub-options.</summary>
internal static class FlexOptionReader
{
    private static readonly (FlexAction Action, string Key)[] Actions =
        [(FlexAction.Add, "add"), (FlexAction.Supersede, "supersede"), (FlexAction.Remove, "remove")];

    public static IEnumerable<FlexOption> Read(MapReader map, ReadContext context)
    {
        var space = map.Choice("space", context.Definitions.TopSpace) ?? context.Definitions.TopSpace;
        var (option, guard) = (OptionEntryReader.Identify(map, space, context.Definitions, context), context.Classes.Guard(map));
        if (map.List("sub-options").Count == 0)
        {
            return Rule(map, option, guard, context) is { } rule ? [rule] : [];
        }

        if (option?.Code == VendorBlocks.OptionCode(context.Family) || option?.Definition is { Fields.Count: > 0 })
        {
            context.Refuse(
                map, "rules for sub-options that follow other fields", "Build the whole option with 'supersede'.", "sub-options");
        }

        List<FlexOption?> rules = [.. map.Sections("sub-options").Select(inner => SubRule(inner, option, guard, context))];
        map.Finish();
        return rules.OfType<FlexOption>();
    }

    private static FlexOption? SubRule(
        MapReader map, (int Code, OptionDefinition? Definition)? container, ClassGuard outer, ReadContext context)
    {
        var space = OptionDefinitionReader.Name(map, "space") ?? container?.Definition?.Encapsulates ?? "";
        var (adds, removes) = (map.Boolean("container-add") ?? true, map.Boolean("container-remove") ?? true);
        var option = OptionEntryReader.Identify(map, space, context.Definitions, context);
        return Rule(map, option, context.Classes.Guard(map, outer), context) is { } rule && container is var (code, _)
            ? rule with { Code = code, SubOption = new(context.Family, rule.Code, adds, removes) }
            : null;
    }

    private static FlexOption? Rule(
        MapReader map, (int Code, OptionDefinition? Definition)? option, ClassGuard guard, ReadContext context)
    {
        var csv = map.Boolean("csv-format") ?? false;
        var actions = Array.FindAll(Actions, action => map.FilledText(action.Key) is not null);
        map.Finish();
        if (actions is not [var (action, key)])
        {
            context.Problems.Error(
                map.Place, "flex-action", "A flex_option rule needs exactly one action.", "Give one of add, supersede and remove.");
            return null;
        }

        if (csv && option is (_, null))
        {
            context.Problems.Error(
                map.PlaceOf("csv-format"),
                "bad-option",
                $"Option {option.Value.Code} has no definition by which to read values.",
                "Define it in option-def.");
        }

        return context.Expression(map, key, isTest: action == FlexAction.Remove) is { } expression && option is var (code, definition)
            ? new(code, action, expression, guard, csv ? definition : null, map.Place)
            : null;
    }
}
