using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads the definitions in <c>client-classes</c>.</summary>
internal static class ClassReader
{
    public static void Read(MapReader map, ReadContext context)
    {
        var catalog = context.Classes.Catalog;
        var name = map.Require("name", "class") ? map.Text("name") : null;
        var defined = name is null ? new("", -1) : catalog.Mention(name);
        if (defined.Place is { } first)
        {
            context.Problems.Error(
                map.PlaceOf("name"),
                "duplicate-class",
                $"The class {Printable.Quote(defined.Name)} is also defined on {first.SeenFrom(map.Place)}.",
                "Join them or rename one.");
        }

        defined.Test = context.Expression(map, "test", isTest: true, defined);
        defined.Template = context.Expression(map, "template-test", isTest: false, defined);
        defined.Place = map.Place;
        defined.OnlyIfRequired = map.Boolean(map.Spelled("only-in-additional-list", "only-if-required")) ?? false;
        if (defined is { Test: not null, Template: not null })
        {
            context.Problems.Error(
                map.PlaceOf("template-test"), "two-tests", "A class has both 'test' and 'template-test'.", "Keep one of them.");
        }

        if (defined == catalog.Drop && defined.OnlyIfRequired)
        {
            context.Problems.Error(
                map.Place,
                "late-drop",
                "DROP is tested only if required, and by then it is too late to drop.",
                "Remove that flag.");
        }

        var definitions = context.Definitions;
        defined.ValidLifetime = new LifetimeKeys("valid-lifetime").Over(map).Resolve(map);
        if (context.IsV4)
        {
            definitions = new OptionCatalog(definitions);
            OptionDefinitionReader.Read(map, definitions, inClass: true);
            defined.Boot = SettingsReader.Boot(map, context, BootFields.None);
            context.Ignore(map, IgnoredBecause.OffersAreHeld, "offer-lifetime");
        }
        else
        {
            defined.PreferredLifetime = new LifetimeKeys("preferred-lifetime").Over(map).Resolve(map);
        }

        defined.Options = OptionDataReader.Read(map, context, definitions);
        map.Finish();
        catalog.Define(defined);
    }
}
