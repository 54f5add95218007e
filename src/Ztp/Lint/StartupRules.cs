using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Templates;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Checks a startup file: a list with a <c>set:</c> item, as <c>nv config save</c> writes it.</summary>
internal static partial class StartupRules
{
    private const string Shape = "Start the file with '- set:' and indent the configuration under it.";

    private static readonly string[] Items = ["set", "unset", "header"];

    public static FileFindings Check(string text, string path, ProblemList problems)
    {
        if (NoBreakIndent().Match(text) is { Success: true } pasted)
        {
            problems.Error(new LineIndex(path, text).PlaceOf(pasted.Index), "typographic-character",
                "The line is indented with no-break spaces, as in text copied from a web page.", "Use plain spaces.");
            return FileFindings.None;
        }

        var document = YamlReader.Read(text, path, problems);
        if (document is not ListNode list)
        {
            if (document is not null)
            {
                var what = document is ScalarNode { Kind: not ScalarKind.Null } ? "text" : document.Describe();
                problems.Error(document.Place, "startup-shape", $"A startup file is a list, and this is {what}.",
                    text.TrimStart().StartsWith("nv ", StringComparison.Ordinal)
                        ? $"Commands belong in {FileNames.Commands}."
                        : Shape);
            }

            return FileFindings.None;
        }

        var errors = problems.ErrorCount;
        var sets = list.Items.SelectMany(item => SetsOf(item, problems)).ToList();
        if (sets.Count == 0 && problems.ErrorCount == errors)
        {
            problems.Error(list.Place, "startup-shape", "The startup file has no 'set' item.", Shape);
        }

        var hostname = sets.Select(set => At(set, "system", "hostname")).OfType<ScalarNode>().LastOrDefault();
        return new()
        {
            Hostname = hostname is not null && Hostnames.Check(hostname.Text, hostname.Place, problems)
                ? new(hostname.Text, hostname.Place)
                : null,
            Addresses = [.. sets.SelectMany(set => AddressesOf(set, problems))],
        };
    }

    /// <summary>Reads the address of a management port, which needs its prefix length.</summary>
    public static StaticAddress? ReadAddress(string port, string text, Place place, ProblemList problems)
    {
        if (text.Contains('/') && IpText.Network(text) is not null)
        {
            return new(port, IpText.Address(text.Split('/')[0])!, place);
        }

        if (!text.StartsWith("dhcp", StringComparison.Ordinal))
        {
            problems.Error(place, "invalid-address", $"The address of {port} is {Printable.Quote(text)}.",
                "Write it with its prefix length, such as 198.51.100.11/24.");
        }

        return null;
    }

    private static IEnumerable<MapNode> SetsOf(Node item, ProblemList problems)
    {
        if (item is not MapNode map)
        {
            problems.Error(item.Place, "startup-shape", "This item is not a 'set:' with settings under it.", Shape);
            yield break;
        }

        foreach (var entry in map.Entries)
        {
            if (entry is { Key: "set", Value: MapNode set })
            {
                yield return set;
            }
            else if (entry.Key == "set")
            {
                problems.Error(entry.Place, "startup-shape", "'set' has no map of settings under it.",
                    "Indent them deeper than the word 'set'.");
            }
            else if (!Items.Contains(entry.Key))
            {
                problems.Error(entry.Place, "startup-shape",
                    $"{Printable.Quote(entry.Key)} stands outside 'set', where a switch does not look.",
                    Suggestion.For(entry.Key, Items, "Indent it deeper than the word 'set'."));
            }
        }
    }

    private static IEnumerable<StaticAddress> AddressesOf(MapNode set, ProblemList problems) =>
        from port in (string[])["eth0", "eth1"]
        from family in (string[])["ip", "ipv4", "ipv6"]
        from entry in (At(set, "interface", port, family, "address") as MapNode)?.Entries ?? []
        let address = ReadAddress(port, entry.Key, entry.Place, problems)
        where address is not null
        select address;

    private static Node? At(Node node, params string[] keys) => keys.Aggregate((Node?)node, (inner, key) => (inner as MapNode)?[key]);

    [GeneratedRegex(@"^ *\u00A0", RegexOptions.Multiline)]
    private static partial Regex NoBreakIndent();
}
