using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Tests.Offline;

/// <summary>Holds the schemas against the readers: for every key that a schema lists, the reader is asked what it makes of it.</summary>
public sealed class SchemaTests : IDisposable
{
    private const string Stranger = "zzzzzzzzzzzzzzzzzzzzzzzz";

    private readonly TempFolder _site = new();

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("ztp")]
    [InlineData("profile")]
    public void A_closed_object_lists_exactly_the_keys_that_its_reader_knows(string file)
    {
        var closed = Walk(file).Where(key => key.Schema["additionalProperties"] is not null).ToList();

        Assert.NotEmpty(closed);
        Assert.All(closed, key =>
        {
            var fix = Read(file, key.Wrap(new JsonObject { [Stranger] = 1 })).Single(problem => problem.Message.Contains(Stranger)).Fix;
            Assert.Equal(
                fix.Split("one of: ")[1].TrimEnd('.').Split(", "),
                key.Schema["properties"]!.AsObject().Select(property => property.Key).Order(StringComparer.Ordinal));
        });
    }

    [Theory]
    [InlineData("ztp")]
    [InlineData("profile")]
    public void Every_value_that_a_schema_offers_is_one_that_it_and_the_reader_accept(string file)
    {
        var schema = JsonSchema.FromFile(SchemaPath(file));
        var offers = Walk(file).SelectMany(key => Offered(key.Schema).Select(value => key.Wrap(value))).ToList();

        Assert.NotEmpty(offers);
        Assert.All(offers, document =>
        {
            Assert.True(schema.Evaluate(document).IsValid);
            Assert.DoesNotContain(Read(file, document), IsAboutFormAlone);
        });
    }

    [Theory]
    [InlineData("ztp")]
    [InlineData("profile")]
    public void A_value_just_outside_a_schemas_limits_is_refused_by_the_reader(string file)
    {
        var wrong = Walk(file).Where(key => !key.Path.StartsWith("/dhcp", StringComparison.Ordinal))
            .SelectMany(key => Forbidden(key.Schema).Select(value => key.Wrap(value))).ToList();

        Assert.NotEmpty(wrong);
        Assert.All(wrong, document => Assert.Contains(Read(file, document), IsAboutFormAlone));
    }

    [Fact]
    public void The_example_profiles_and_the_settings_that_init_writes_are_valid()
    {
        var profiles = Directory.GetFiles(Checkout.PathOf("profiles"), "profile.yaml", SearchOption.AllDirectories);
        var uncommented = Regex.Replace(InitTexts.Settings(null), "^#(?=[a-z])", "", RegexOptions.Multiline);

        Assert.NotEmpty(profiles);
        Assert.All(profiles, path => Assert.True(IsValid("profile", File.ReadAllText(path))));
        Assert.True(IsValid("ztp", uncommented));
        Assert.False(IsValid("ztp", "boot: pxe"));
    }

    /// <summary>Leaves out what a lone key is bound to cause, such as a subnet that lacks its prefix.</summary>
    private static bool IsAboutFormAlone(Problem problem) =>
        problem.Rule is "unknown-key" or "unknown-section" or "unknown-parameter" or "wrong-type" or "parameter-type" or "invalid-hostname"
        || (problem.Rule == "wrong-value" && !problem.Message.Contains("no usable url") && !problem.Message.Contains("names no port"));

    private static IEnumerable<JsonNode?> Offered(JsonNode schema) =>
    [
        .. schema["enum"]?.AsArray() ?? [],
        .. schema["examples"]?.AsArray() ?? [],
        .. new[] { schema["default"], schema["maximum"] ?? (schema["minimum"] is null ? null : 60) }.OfType<JsonNode>(),
        .. IsFlag(schema) ? [true] : Array.Empty<JsonNode>(),
    ];

    private static IEnumerable<JsonNode> Forbidden(JsonNode schema) => new JsonNode?[]
    {
        schema["enum"] is not null || IsFlag(schema) ? Stranger : null,
        (long?)schema["minimum"] - 1,
        (long?)schema["maximum"] + 1,
    }.OfType<JsonNode>();

    private static bool IsFlag(JsonNode schema) => schema["type"]?.ToString() == "boolean";

    private static bool IsValid(string file, string yaml) =>
        JsonSchema.FromFile(SchemaPath(file)).Evaluate(YamlReader.Read(yaml, file, [])!.ToJson()).IsValid;

    private static IEnumerable<Key> Walk(string file)
    {
        var root = JsonNode.Parse(File.ReadAllText(SchemaPath(file)))!;
        return Below(new("", root, value => value?.DeepClone()));

        IEnumerable<Key> Below(Key key)
        {
            var schema = (string?)key.Schema["$ref"] is { } name ? root["definitions"]![name.Split('/')[^1]]! : key.Schema;
            var properties = (schema["properties"]?.AsObject() ?? []).Select(property => new Key(
                $"{key.Path}/{property.Key}", property.Value!, value => key.Wrap(new JsonObject { [property.Key] = value?.DeepClone() })));
            Key[] items = schema["items"] is { } item
                ? [new($"{key.Path}/0", item, value => key.Wrap(new JsonArray(value?.DeepClone())))]
                : [];
            return properties.Concat(items).SelectMany(Below).Prepend(key with { Schema = schema });
        }
    }

    private static string SchemaPath(string file) => Checkout.PathOf($"schemas/{file}.schema.json");

    private IReadOnlyList<Problem> Read(string file, JsonNode? document)
    {
        ProblemList problems = [];
        if (file == "profile")
        {
            _site.Write("profiles/MT1/profile.yaml", document!.ToJsonString());
            return Site.Load(_site.Path, new()).Problems;
        }

        _site.Write("ztp.yaml", document!.ToJsonString());
        new SettingsSource(new(_site.Path)).Read(problems);
        return problems;
    }

    /// <param name="Wrap">Makes a whole document that has a value at this key.</param>
    private sealed record Key(string Path, JsonNode Schema, Func<JsonNode?, JsonNode?> Wrap);
}
