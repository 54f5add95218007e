using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Checks a section's parameters. A switch takes the default for one that it cannot read, and says nothing.</summary>
internal static class ParameterRules
{
    private static readonly string[] Identifiers = ["serial-number", "product-name", "hostname", "hostname-fqdn"];

    public static void Check(IEnumerable<MapEntry> parameters, IReadOnlyDictionary<string, ParameterType> known, ProblemList problems)
    {
        foreach (var parameter in parameters)
        {
            if (known.TryGetValue(parameter.Key, out var type))
            {
                CheckValue(parameter, type, problems);
            }
            else
            {
                problems.Warning(parameter.Place, "unknown-parameter",
                    $"The manual knows no parameter {Printable.Quote(parameter.Key)} here, so a switch may ignore it.",
                    Suggest(parameter.Key, known.Keys));
            }
        }
    }

    public static string Suggest(string word, IEnumerable<string> known) =>
        Suggestion.For(word, known, "Keep it only if your release has it.");

    /// <summary>A boolean as a switch reads it: true or false, bare or in quotes.</summary>
    public static bool? Flag(Node? node) => (node as ScalarNode)?.Text.ToUpperInvariant() switch
    {
        "TRUE" => true,
        "FALSE" => false,
        _ => null,
    };

    private static void CheckValue(MapEntry parameter, ParameterType type, ProblemList problems)
    {
        void Wrong(Node node, string expected) =>
            problems.Error(node.Place, "parameter-type", $"{parameter.Key} is {node.Describe()}.", $"Write {expected}.");

        switch (type, parameter.Value)
        {
            case (ParameterType.Text, not ScalarNode):
                Wrong(parameter.Value, "text");
                break;
            case (ParameterType.Boolean, var value) when Flag(value) is null:
                Wrong(value, "true or false");
                break;
            case (ParameterType.Number, var value) when (value as ScalarNode)?.AsInteger() is not >= 0:
                Wrong(value, "a whole number");
                break;
            case (ParameterType.Hosts, var value):
                foreach (var host in (value as ListNode)?.Items ?? [value])
                {
                    if (host is not ScalarNode { Kind: ScalarKind.String } name || !Hostnames.IsHostOrAddress(name.Text))
                    {
                        Wrong(host, "a list of addresses or host names");
                    }
                    else if (IpText.Address(name.Text) is not null && name.Text.Contains(':') != (parameter.Key == "ping6-hosts"))
                    {
                        Wrong(host, "IPv4 addresses under ping-hosts and IPv6 addresses under ping6-hosts");
                    }
                }

                break;
            case (ParameterType.Url, var value):
                if (((value as MapNode)?["source"] ?? value) is ScalarNode { Kind: ScalarKind.String } url)
                {
                    Urls.Check(url.Text, url.Place, problems);
                }
                else
                {
                    Wrong(value, """a URL, or an object such as {"source": "http://..."}""");
                }

                break;
            case (ParameterType.DynamicUrl, var value):
                var source = (value as MapNode)?["source"] as MapNode;
                if (source?["identifier"] is not { } identifier)
                {
                    Wrong(value, """{"source": {"prefix": "http://...", "identifier": "serial-number", "suffix": "..."}}""");
                }
                else if (identifier is not MapNode && !Identifiers.Contains((identifier as ScalarNode)?.Text))
                {
                    Wrong(identifier, $"one of {string.Join(", ", Identifiers)} as its identifier");
                }
                else if (source["prefix"] is ScalarNode prefix)
                {
                    Urls.Check($"{prefix.Text}x{(source["suffix"] as ScalarNode)?.Text}", prefix.Place, problems);
                }

                break;
            case (ParameterType.Install, MapNode install):
                Check(install.Entries, DocumentGrammar.InstallParameters, problems);
                break;
            case (ParameterType.Install, var value):
                Wrong(value, """an object such as {"url": "http://..."}""");
                break;
        }
    }
}
