using System.Net.NetworkInformation;
using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>What the readers of one configuration share.</summary>
internal sealed class ReadContext
{
    private readonly HashSet<string> _warned = [];
    private readonly Dictionary<string, Regex?> _patterns = [];
    private HashSet<string>? _interfaces;

    public ReadContext(Family family, ConfigurationSource source, ProblemList problems)
    {
        (Family, Source, Problems) = (family, source, problems);
        Definitions = new(OptionCatalog.Standard(family));
        Classes = new(new(), source.ProvidedClasses, isServing: false);
    }

    /// <summary>For reading one more part of a configuration that is in use, and that must not change.</summary>
    public ReadContext(DhcpConfiguration serving, ProblemList problems)
    {
        (Family, Source, Problems, Definitions) = (serving.Family, serving.Source, problems, serving.Definitions);
        Classes = new(serving.Classes, Source.ProvidedClasses, isServing: true);
    }

    public Family Family { get; }

    public bool IsV4 => Family == Family.V4;

    public ConfigurationSource Source { get; }

    public ProblemList Problems { get; }

    public OptionCatalog Definitions { get; }

    public ClassNames Classes { get; }

    /// <summary>A warning that thousands of subnets may earn is given at the first of them.</summary>
    public void WarnOnce(Place place, string rule, string message, string fix)
    {
        if (_warned.Add(message))
        {
            Problems.Warning(place, rule, message, fix);
        }
    }

    /// <summary>Accepts keys that change nothing here, with a warning that says why.</summary>
    public void Ignore(MapReader map, string because, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (map.Node(key) is { } node)
            {
                WarnOnce(node.Place, "ignored-key", $"'{key}' is ignored: {because}.", "It can be removed.");
            }
        }
    }

    /// <summary>Refuses keys of a feature that we lack, unless their values switch it off.</summary>
    public void Refuse(MapReader map, string feature, string fix, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (map.Node(key) is { } node and not (ListNode { Items: [] } or MapNode { Entries: [] } or ScalarNode { Text: "" or "0" })
                && (node as ScalarNode)?.AsBoolean() != false)
            {
                Unsupported(node.Place, key, feature, fix);
            }
        }
    }

    public void Unsupported(Place place, string what, string feature, string fix) =>
        Problems.Error(place, "unsupported", $"{Printable.Quote(what)} needs {feature}, which this server does not have.", fix);

    public void CheckInterface(string name, Place place)
    {
        _interfaces ??= [.. NetworkInterface.GetAllNetworkInterfaces().Select(found => found.Name)];
        if (!_interfaces.Contains(name))
        {
            WarnOnce(
                place,
                "no-such-interface",
                $"This machine has no interface {Printable.Quote(name)}.",
                "It is served once it appears; check the name with 'ip link'.");
        }
    }

    public Regex? Pattern(string text) =>
        _patterns.TryGetValue(text, out var known) ? known : _patterns[text] = LinearRegex.Compile(text, whole: false);

    public Address? Address(MapReader map, string key) =>
        map.Scalar(key) is { Text: not "" } scalar ? Address(scalar, key) : null;

    public Address? Address(ScalarNode scalar, string key)
    {
        if (Addressing.Address.TryParse(scalar.Text) is { } address && address.Family == Family)
        {
            return address;
        }

        Problems.Error(scalar.Place, "wrong-value", $"{key} has {scalar.Describe()}.", $"Write an IPv{(int)Family} address.");
        return null;
    }

    public Prefix? Prefix(ScalarNode scalar, string key)
    {
        if (scalar.Text.Contains('/', StringComparison.Ordinal) && Addressing.Prefix.TryParse(scalar.Text) is { Length: > 0 } prefix
            && prefix.Family == Family)
        {
            return prefix;
        }

        Problems.Error(
            scalar.Place,
            "wrong-value",
            $"{key} has {scalar.Describe()}.",
            $"Write a prefix, such as {(IsV4 ? "198.51.100.0/24" : "2001:db8:1::/64")}.");
        return null;
    }

    public string? Path(MapReader map, string key) => map.Parsed(key, "a path", text => KeaFile.FullPath(text, Source.Folder));

    /// <summary>Compiles a test or a value; null if the key is absent, empty or wrong.</summary>
    /// <param name="owner">The class whose test this is.</param>
    public Expression? Expression(MapReader map, string key, bool isTest, ClientClass? owner = null)
    {
        if (map.Scalar(key) is not { Text: not "" } scalar)
        {
            return null;
        }

        try
        {
            var parser = new ExpressionParser(scalar.Text, Definitions, name => Classes.ForTest(name, owner));
            var expression = isTest ? parser.ParseTest() : parser.ParseValue();
            if (parser.UsesDump)
            {
                Problems.Warning(
                    scalar.Place,
                    "option-dump",
                    "'.text' of an option that is not a string reads like 'type=077, len=002: 4e:56'.",
                    "Use '.hex' for its contents.");
            }

            return expression;
        }
        catch (ExpressionException e)
        {
            Problems.Error(scalar.Place, "bad-expression", $"{key} {scalar.Describe()} is wrong: {e.Message}.", e.Fix);
            return null;
        }
    }
}
