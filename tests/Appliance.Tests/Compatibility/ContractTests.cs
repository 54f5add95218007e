using System.CommandLine;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Compatibility;

/// <summary>Holds the product to docs/contract.txt, which has a line for each name that users may build on.</summary>
public sealed class ContractTests
{
    private const string Serial = "MT1234X56789";

    private static readonly string ContractFile = Checkout.PathOf("docs/contract.txt");

    [Fact]
    public async Task The_product_offers_all_that_the_contract_names_and_nothing_that_it_does_not()
    {
        await using var appliance = await TestAppliance.Create("""
            source-check: off
            dhcp4: {subnet4: [{subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.200}]}]}
            dhcp6: {subnet6: [{subnet: "2001:db8::/64", pools: [{pool: "2001:db8::/112"}]}]}
            webhooks: [{url: "http://127.0.0.1:9/", secret: "a secret for this test"}]
            """);
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", "an image");
        appliance.Site.Write(
            "profiles/default/profile.yaml", "image: 25.02.2579\nvars: {rack: none}\nsections: {image: {newer-parameter: 1}}\n");
        appliance.Site.Write($"profiles/{Serial}/profile.yaml", "hostname: leaf-01\naddress: 198.51.100.11\nvars: {rack: A07}\n");
        appliance.Site.Write($"profiles/{Serial}/startup.yaml", Files.HttpFixture.Startup);
        await appliance.Serve();
        var promised = (await File.ReadAllLinesAsync(ContractFile)).Where(line => line is not ("" or ['#', ..])).ToList();

        List<string> offered =
        [
            .. Commands(Cli.Root(), "ztp"),
            .. Keys("ztp.yaml", "ztp"),
            .. Keys("profile.yaml", "profile"),
            .. await SwitchRoutes(appliance, promised),
            .. await Printed(appliance, "check"),
            .. await Printed(appliance, "images"),
            .. await Printed(appliance, "explain", Serial),
            .. await AdminNames(appliance),
        ];

        // A missing line is a break. A new name is a promise, made by adding its line.
        Assert.Equal("", string.Join('\n', promised.Except(offered)));
        if (offered.Except(promised).Order(StringComparer.Ordinal).ToList() is { Count: > 0 } added)
        {
            Assert.Fail($"Add these lines to {ContractFile}:\n{string.Join('\n', added)}");
        }
    }

    private static IEnumerable<string> Commands(Command command, string path) =>
    [
        $"command {string.Join(' ', command.Arguments.Select(argument => argument.Name.ToUpperInvariant()).Prepend(path))}",
        .. command.Options.SelectMany(option => option.Aliases.Where(alias => alias[0] == '-').Append(option.Name))
            .Select(flag => $"flag {path} {flag}"),
        .. command.Subcommands.Where(child => !child.Hidden).SelectMany(child => Commands(child, $"{path} {child.Name}")),
    ];

    /// <summary>From the schemas, which another test holds to the readers.</summary>
    private static IEnumerable<string> Keys(string file, string schemaName)
    {
        var schema = JsonNode.Parse(File.ReadAllText(Checkout.PathOf($"schemas/{schemaName}.schema.json")))!;
        return NamesIn(schema, "", reference => reference.Split('/').Skip(1).Aggregate(schema, (node, step) => node[step]!))
            .Select(key => $"key {file} {key}");
    }

    /// <summary>The dotted path of each property of a JSON Schema, and <c>path=value</c> for each word of an enumeration.</summary>
    /// <param name="resolve">Gives null for a reference that is not to be followed.</param>
    private static IEnumerable<string> NamesIn(JsonNode? schema, string path, Func<string, JsonNode?> resolve) =>
        (schema as JsonObject ?? []).SelectMany(keyword => keyword switch
        {
            ("properties", JsonObject properties) =>
                from property in properties
                let name = $"{path}.{property.Key}".TrimStart('.')
                from found in NamesIn(property.Value, name, resolve).Prepend(name)
                select found,
            ("enum", JsonArray words) => words.OfType<JsonNode>().Select(word => $"{path}={word}"),
            ("anyOf" or "oneOf" or "allOf", JsonArray choices) => choices.SelectMany(choice => NamesIn(choice, path, resolve)),
            ("items" or "additionalProperties", var inner) => NamesIn(inner, path, resolve),
            ("patternProperties", JsonObject patterns) => patterns.SelectMany(pattern => NamesIn(pattern.Value, $"{path}.*", resolve)),
            ("$ref", { } reference) => NamesIn(resolve((string)reference!), path, resolve),
            _ => [],
        });

    private static async Task<List<string>> SwitchRoutes(TestAppliance appliance, List<string> promised)
    {
        var device = new TestSwitch(appliance.Host, appliance.Site.Path, Serial);
        List<string> working = [];
        foreach (var line in promised.Where(line => line.StartsWith("file ", StringComparison.Ordinal)))
        {
            var url = line["file ".Length..].Replace("HOST", "127.0.0.1", StringComparison.Ordinal)
                .Replace("SERIAL", Serial, StringComparison.Ordinal);
            if ((await device.Fetch(url)).Status == 200)
            {
                working.Add(line);
            }
        }

        return working;
    }

    private static async Task<IEnumerable<string>> Printed(TestAppliance appliance, params string[] command)
    {
        return FieldsOf(JsonNode.Parse((await appliance.Ztp([.. command, "--json"])).Checked()), "")
            .Select(field => $"json ztp {command[0]} {field}");

        // The document's own keys are NVOS's, not ours.
        static IEnumerable<string> FieldsOf(JsonNode? node, string path) => node switch
        {
            JsonArray items => items.SelectMany(item => FieldsOf(item, path)),
            JsonObject fields when path != "document." =>
                fields.SelectMany(field => FieldsOf(field.Value, $"{path}{field.Key}.").Prepend(path + field.Key)),
            _ => [],
        };
    }

    private static async Task<List<string>> AdminNames(TestAppliance appliance)
    {
        using var http = TestAppliance.ClientIn(appliance.Host);
        (http.BaseAddress, http.DefaultRequestHeaders.Authorization) = (new("http://127.0.0.1:8000"), new("Bearer", appliance.AdminToken));
        var api = (await http.GetFromJsonAsync<JsonNode>("/api/v1/openapi.json"))!;
        var metrics = (await http.GetStringAsync("/metrics")).Split('\n');
        using var listed = await http.PostAsJsonAsync("/", new { command = "list-commands", service = new[] { "dhcp4", "dhcp6" } });
        return
        [
            .. from path in api["paths"]!.AsObject()
               from method in path.Value!.AsObject()
               let route = $"route {method.Key.ToUpperInvariant()} {path.Key}"
               let query = method.Value!["parameters"]?.AsArray().Where(parameter => (string?)parameter!["in"] == "query") ?? []
               from line in query.Select(parameter => $"{route}?{parameter!["name"]}").Prepend(route)
               select line,
            .. from schema in api["components"]!["schemas"]!.AsObject()
               from name in NamesIn(schema.Value, schema.Key, _ => null)
               select $"json api {name}",
            .. from line in metrics
               where line.StartsWith("# TYPE ", StringComparison.Ordinal)
               select $"metric {line["# TYPE ".Length..]}",
            .. from line in metrics
               from label in System.Text.RegularExpressions.Regex.Matches(line, "[{,]([a-z_]+)=\"").Select(match => match.Groups[1].Value)
               select $"label {line.Split('{')[0]} {label}",
            .. from service in (await listed.Content.ReadFromJsonAsync<JsonArray>())!
               from name in service!["arguments"]!.AsArray()
               select $"kea {name}",
        ];
    }
}
