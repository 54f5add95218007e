using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>
/// The values that a caller sent. Unlike a file's they must have the right JSON type. A getter gives null for an absent one.
/// </summary>
internal sealed class Arguments(MapNode map)
{
    /// <summary>The most errors of one request that are spelled out.</summary>
    private const int ErrorsShown = 20;

    public MapNode Source => map;

    /// <summary>Reads a request's JSON, with the comments that Kea allows.</summary>
    public static Arguments Parse(ReadOnlySpan<byte> body)
    {
        ProblemList problems = [];
        var node = JsonReader.Read(TextFile.Decode(body), "request", problems);
        return problems.HasErrors ? throw Invalid(problems) : Of(node, "The request");
    }

    public static Arguments Of(Node? node, string what) => new(node switch
    {
        null or ScalarNode { Kind: ScalarKind.Null } => new(new("request"), []),
        _ => node as MapNode ?? throw ApiException.BadRequest($"{what} is {node.Describe()}; it must be a map."),
    });

    public static ApiException Missing(string key) => ApiException.BadRequest($"The parameter '{key}' is missing.");

    public static ApiException Invalid(IEnumerable<Problem> problems)
    {
        var errors = problems.Where(problem => problem.Severity == Severity.Error).ToList();
        var more = errors.Count > ErrorsShown ? $"\n... and {errors.Count - ErrorsShown} more." : "";
        return ApiException.BadRequest(string.Join('\n', errors.Take(ErrorsShown)) + more);
    }

    public static Address ParseAddress(string text, Family? family, string what) =>
        Dhcp.Addressing.Address.TryParse(text) is { } address && address.Family == (family ?? address.Family)
            ? address
            : throw ApiException.BadRequest(
                $"{what} is {Printable.Quote(text)}; it must be an IP{(family is null ? "" : $"v{(int)family}")} address.");

    public bool Has(string key) => map[key] is not null;

    public string? Text(string key) =>
        Get(key, "text in quotes", node => node is ScalarNode { Kind: ScalarKind.String } text ? text.Text : null);

    public string NeedText(string key) => Text(key) is { Length: > 0 } text ? text : throw Missing(key);

    public bool? Boolean(string key) =>
        Get(key, "true or false", node => node is ScalarNode { Kind: ScalarKind.Boolean } flag ? flag.AsBoolean() : null);

    public long? Integer(string key, long min, long max) =>
        Get(key, $"a whole number from {min} to {max}", node => Integer(node, min, max));

    public uint? Number(string key) => (uint?)Integer(key, 0, uint.MaxValue);

    public uint NeedNumber(string key) => Number(key) ?? throw Missing(key);

    public IReadOnlyList<uint>? Numbers(string key) => Get(key, "a list of whole numbers", node =>
        node is ListNode list && list.Items.All(item => Integer(item, 0, uint.MaxValue) is not null)
            ? list.Items.Select(item => (uint)Integer(item, 0, uint.MaxValue)!).ToList()
            : null);

    public Address? Address(string key, Family? family) => Text(key) is { } text ? ParseAddress(text, family, $"'{key}'") : null;

    public Identifier? Bytes(string key) => Text(key) is null ? null : Get<Identifier?>(
        key,
        "up to 255 bytes, such as 0a:01:ff",
        node => HexText.ParseOrQuoted(((ScalarNode)node).Text) is { Length: <= byte.MaxValue } bytes ? new(bytes) : null);

    public string? Choice(string key, params string[] choices) =>
        Get(
            key,
            $"one of {string.Join(", ", choices)}",
            node => node is ScalarNode word && choices.Contains(word.Text) ? word.Text : null);

    public MapNode? Map(string key) => Get(key, "a map", node => node as MapNode);

    public IReadOnlyList<MapNode>? Maps(string key) => Get(key, "a list of maps", node =>
        node is ListNode list && list.Items.All(item => item is MapNode) ? list.Items.Cast<MapNode>().ToList() : null);

    /// <summary>The only item of a list, which is how Kea's commands carry a class, a subnet or a network.</summary>
    public MapNode Single(string key) =>
        (Maps(key) ?? throw Missing(key)) is [var only]
            ? only
            : throw ApiException.BadRequest($"'{key}' must hold exactly one item.");

    private static long? Integer(Node node, long min, long max) =>
        node is ScalarNode { Kind: ScalarKind.Number } number && number.AsInteger() is { } value && value >= min && value <= max
            ? value
            : null;

    private T? Get<T>(string key, string expected, Func<Node, T?> convert) => map[key] is { } node
        ? convert(node) ?? throw ApiException.BadRequest($"'{key}' is {node.Describe()}; it must be {expected}.")
        : default;
}
