using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Compatibility;

/// <summary>
/// Each folder of Stored/ is a site as one schema version left it, with its database as an SQLite file and as a dump of
/// PostgreSQL. Every later version must open them whole, so they are never edited; a new schema version adds a folder.
/// </summary>
public sealed class StoredSiteTests
{
    private const string Serial = "MT1234X56789";

    private static readonly string Stored = Checkout.PathOf("tests/Appliance.Tests/Compatibility/Stored");

    public static TheoryData<int> Versions => [.. Enumerable.Range(1, Storage.Database.SchemaVersion)];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_site_on_SQLite_opens_whole(int version)
    {
        await using var appliance = await Unpack(version);
        File.Copy(appliance.Site["sqlite.db"], Path.Combine(Directory.CreateDirectory(appliance.Site["state"]).FullName, "ztp.db"));

        await AssertWhole(appliance);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_site_on_PostgreSQL_opens_whole(int version)
    {
        await using var appliance = await Unpack(version);
        await using var postgres = await PostgresCluster.Create(appliance.Host);
        var database = await postgres.CreateDatabase();
        await postgres.Sql(database, $"SET ROLE ztp; {await File.ReadAllTextAsync(appliance.Site["postgresql.sql"])}");
        await File.AppendAllTextAsync(appliance.Site["ztp.yaml"], $"database: {postgres.UrlOf(database)}\n");

        await AssertWhole(appliance);
    }

    private static async Task<TestAppliance> Unpack(int version)
    {
        var appliance = await TestAppliance.Create(settings: null);
        (await Child.Run("cp", "-r", $"{Stored}/{version}/.", appliance.Site.Path)).Checked();
        await appliance.AddNetwork("lan", "198.51.100.1/24", "2001:db8::1/64");
        return appliance;
    }

    private static async Task AssertWhole(TestAppliance appliance)
    {
        await appliance.Serve();
        using var http = TestAppliance.ClientIn(appliance.Host);
        (http.BaseAddress, http.DefaultRequestHeaders.Authorization) = (new("http://127.0.0.1:8000"), new("Bearer", appliance.AdminToken));
        (await appliance.Ztp("check")).Checked();

        // expected.json has what that version answered. A later one may add fields.
        foreach (var (route, answer) in JsonNode.Parse(await File.ReadAllTextAsync(appliance.Site["expected.json"]))!.AsObject())
        {
            AssertHolds(answer, await http.GetFromJsonAsync<JsonNode>($"/api/v1/{route}"), route);
        }

        Assert.Equal(
            "- set:\n    system:\n      hostname: \"leaf-01\"\n",
            await http.GetStringAsync($"/api/v1/switches/{Serial}/runs/1/files/startup.yaml"));
    }

    private static void AssertHolds(JsonNode? expected, JsonNode? actual, string path)
    {
        switch (expected)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, actual?[field.Key], $"{path}.{field.Key}"));
                break;
            case JsonArray items:
                Assert.Equal((path, items.Count), (path, actual?.AsArray().Count ?? -1));
                Assert.All(items, (item, index) => AssertHolds(item, actual![index], $"{path}[{index}]"));
                break;
            default:
                Assert.Equal((path, expected?.ToJsonString()), (path, actual?.ToJsonString()));
                break;
        }
    }
}
