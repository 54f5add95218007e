using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>option-def</c>.</summary>
internal static partial class OptionDefinitionReader
{
    private const int VendorSpecific = 43;
    private const int FirstSiteSpecific = 224;

    public static void Read(MapReader owner, OptionCatalog catalog, bool inClass)
    {
        foreach (var map in owner.Sections("option-def"))
        {
            if (Read(map, catalog) is not { } definition)
            {
                continue;
            }

            var name = $"The definition of {Printable.Quote(definition.Name)}";
            if (Fault(definition) is var (fault, fix))
            {
                map.Problems.Error(map.Place, "bad-definition", $"{name} {fault}.", fix);
            }
            else if (catalog.Rival(definition) is { } rival)
            {
                map.Problems.Error(
                    map.Place,
                    "duplicate-definition",
                    $"{name} clashes with option {rival.Code}, '{rival.Name}', of the space {rival.Space}.",
                    "Use that one, or choose another name and code.");
            }
            else if (inClass && !(definition.Space == catalog.TopSpace && definition.Code is VendorSpecific or >= FirstSiteSpecific))
            {
                map.Problems.Error(
                    map.Place,
                    "bad-definition",
                    $"{name} is in a class, which may only define 43 and 224 to 254.",
                    "Move it to the global option-def.");
            }
            else
            {
                catalog.Add(definition);
            }
        }
    }

    /// <summary>The name of an option or of a space; null if the key is absent, empty or wrong.</summary>
    public static string? Name(MapReader map, string key) => map.FilledText(key) is null
        ? null
        : map.Parsed(key, "letters and digits, with '-' or '_' between them", text => NamePattern().IsMatch(text) ? text : null);

    /// <summary>In DHCPv4 itself 0 and 255 are pad and end; inside other options any byte is a code.</summary>
    public static int? Code(MapReader map, string space, OptionCatalog catalog) => (int?)(space == catalog.TopSpace
        ? map.Integer("code", 1, catalog.Family == Family.V4 ? byte.MaxValue - 1 : ushort.MaxValue)
        : map.Integer("code", 0, SubOptions.LongestPayload(catalog.Family)));

    private static OptionDefinition? Read(MapReader map, OptionCatalog catalog)
    {
        var errors = map.Problems.ErrorCount;
        _ = map.Require("name", "option-def") & map.Require("code", "option-def") & map.Require("type", "option-def");
        var space = Name(map, "space") ?? catalog.TopSpace;
        var (name, code, isArray, encapsulates) =
            (Name(map, "name"), Code(map, space, catalog), map.Boolean("array"), Name(map, "encapsulate"));
        var type = map.Choice("type", [.. FieldTypes.Configurable, "record"]);
        var record = map.Parsed(
            "record-types",
            $"types with commas between them, from {string.Join(", ", FieldTypes.Configurable[1..])}",
            RecordTypes) ?? [];
        if (type == "record" ? record.Length < 2 : type is not null && record.Length > 0)
        {
            map.Problems.Error(
                map.PlaceOf("record-types"),
                "bad-definition",
                $"The type is '{type}' and record-types has {record.Length} fields.",
                "Give a record two or more, and other types none.");
        }

        map.Finish();
        return map.Problems.ErrorCount > errors
            ? null
            : new(
                catalog.Family,
                space,
                code!.Value,
                name!,
                type is "record" or "empty" ? record : [FieldTypes.Parse(type!)],
                isArray ?? false,
                encapsulates);
    }

    private static FieldType[]? RecordTypes(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is var names
        && names.All(FieldTypes.Configurable[1..].Contains)
            ? [.. names.Select(FieldTypes.Parse)]
            : null;

    private static (string Fault, string Fix)? Fault(OptionDefinition definition) => definition switch
    {
        { IsArray: true, Encapsulates: not null } => ("is an array and has sub-options too", "Remove 'array' or 'encapsulate'."),
        { IsArray: true, Fields: [] or [.., FieldType.String or FieldType.Binary] } =>
            ("repeats a type whose end cannot be found", "Remove 'array', or use the type 'tuple'."),
        _ when definition.Encapsulates == definition.Space => ("encapsulates its own space", "Name another space."),
        _ when definition.Fields.SkipLast(1).Any(field => field is FieldType.String or FieldType.Binary) =>
            ("has a string or binary field before its last", "Move it to the end, or use the type 'tuple'."),
        _ => null,
    };

    [GeneratedRegex(@"\A[A-Za-z0-9]([A-Za-z0-9_-]*[A-Za-z0-9])?\z")]
    private static partial Regex NamePattern();
}
