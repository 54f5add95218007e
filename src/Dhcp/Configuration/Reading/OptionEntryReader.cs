using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>An entry of <c>option-data</c> before any sub-options are packed into it.</summary>
internal sealed record OptionEntry(string Space, string? Encapsulates, ConfiguredOption Option);

/// <summary>Reads one entry of <c>option-data</c>.</summary>
internal static class OptionEntryReader
{
    public static OptionEntry? Read(MapReader map, OptionCatalog definitions, ReadContext context)
    {
        var errors = map.Problems.ErrorCount;
        var space = OptionDefinitionReader.Name(map, "space") ?? definitions.TopSpace;
        var (alwaysSend, neverSend) = (map.Boolean("always-send") ?? false, map.Boolean("never-send") ?? false);
        var data = map.Scalar("data", "the values as one text, with commas between them")?.Text ?? "";
        var csv = map.Boolean("csv-format");
        var guard = context.Classes.Guard(map, "client-classes");
        var identity = Identify(map, space, definitions, context);
        map.Finish();
        if (map.Problems.ErrorCount > errors || identity is not var (code, definition))
        {
            return null;
        }

        var name = definition?.Name ?? $"option {code}";
        var onlyFlags = data.Length == 0 && (neverSend || (alwaysSend && definition is { Fields.Count: > 0 }));
        return (onlyFlags ? [] : Payload(map, name, definition, data, csv)) is { } payload
            ? new(space, definition?.Encapsulates, new(code, name, payload, map.Place)
            {
                AlwaysSend = alwaysSend,
                NeverSend = neverSend,
                HasValue = !onlyFlags,
                Guard = guard,
            })
            : null;
    }

    /// <summary>The option that <c>name</c> or <c>code</c> stands for; a code needs no definition.</summary>
    public static (int Code, OptionDefinition? Definition)? Identify(
        MapReader map, string space, OptionCatalog definitions, ReadContext context)
    {
        var (name, code) = (map.FilledText("name"), OptionDefinitionReader.Code(map, space, definitions));
        var definition = code is null ? (name is null ? null : definitions.Find(space, name)) : definitions.Find(space, code.Value);
        var isSoftwire = name is ['s', '4', '6', '-', ..] || (space == definitions.TopSpace && code is >= 94 and <= 96);
        if (!context.IsV4 && (space is ['s', '4', '6', '-', ..] || (definition is null && isSoftwire)))
        {
            context.Unsupported(map.Place, name ?? $"option {code}", "Softwire46", "Remove it.");
        }
        else if (definition is { IsFallback: false } && name is not null && name != definition.Name)
        {
            map.Problems.Error(
                map.PlaceOf("name"),
                "bad-option",
                $"Option {code} is '{definition.Name}', not {Printable.Quote(name)}.",
                "Give only the name or only the code.");
        }
        else if ((code ?? definition?.Code) is { } found)
        {
            return (found, definition);
        }
        else if (name is not null)
        {
            var fix = Spelling.Nearest(name, definitions.Names(space)) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : "Define it in option-def, or give its code.";
            map.Problems.Error(
                map.PlaceOf("name"), "unknown-option", $"The space {space} has no option {Printable.Quote(name)}.", fix);
        }
        else if (map.Map["code"] is null)
        {
            map.Problems.Error(map.Place, "missing-key", "This option has neither 'name' nor 'code'.", "Add one of them.");
        }

        return null;
    }

    private static byte[]? Payload(MapReader map, string name, OptionDefinition? definition, string data, bool? csv)
    {
        var place = map.PlaceOf("data");
        if (definition is null && csv == true)
        {
            return Wrong(
                "it has no definition by which to read values", "Define it in option-def, or write hex with csv-format false.");
        }

        if (definition is null || csv == false || data.Length == 0)
        {
            return HexText.ParseOrQuoted(data) switch
            {
                null => Wrong("it is not hex", "Write bytes such as 0a:01:ff, or text in single quotes."),
                var bytes when definition is null || OptionEncoder.Fits(definition, bytes.Length) => bytes,
                var bytes => Wrong($"{bytes.Length} bytes do not fit its type", $"Write {definition.Layout}."),
            };
        }

        var encoded = OptionEncoder.Encode(definition!, data);
        if (encoded.Unused > 0)
        {
            map.Problems.Warning(
                place,
                "unused-data",
                $"{name} is of the type {definition!.Layout}, so the last {encoded.Unused} of its values are not sent.",
                definition.Fields.Count == 0
                    ? "To send bytes as they are, set csv-format to false."
                    : @"Write a comma that is part of a value as \, (in JSON \\,).");
        }

        return encoded.Fault is null ? encoded.Payload : Wrong(encoded.Fault, $"Write {definition!.Layout}.");

        byte[]? Wrong(string fault, string fix)
        {
            map.Problems.Error(place, "bad-option", $"The data {Printable.Quote(data)} of {name} is wrong: {fault}.", fix);
            return null;
        }
    }
}
