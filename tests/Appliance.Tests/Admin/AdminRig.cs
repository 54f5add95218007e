using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Admin;

internal sealed record Reply(HttpStatusCode Status, string Text, ILookup<string, string> Headers)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public string Header(string name) => string.Join(", ", Headers[name]);
}

/// <summary>What the tests of the operator's side do to an appliance.</summary>
internal static class AdminRig
{
    public const string Url = "http://127.0.0.1:8000";
    public const string Startup = "- set:\n    system:\n      message:\n        pre-login: Welcome\n";

    public const string Lan = """
        dhcp4:
          interfaces-config: {interfaces: [lan]}
          subnet4:
            - subnet: 198.51.100.0/24
              pools: [{pool: 198.51.100.100-198.51.100.109}]
        """;

    /// <summary>
    /// An appliance that is serving, with <see cref="Startup"/> for every known switch and these files under profiles/.
    /// </summary>
    public static async Task<TestAppliance> Serving(string settings, params (string Name, string Text)[] profiles)
    {
        var appliance = await TestAppliance.Create(settings);
        try
        {
            await appliance.AddNetwork("lan", "198.51.100.1/24");
            foreach (var (name, text) in profiles.Prepend(("default/startup.yaml", Startup)))
            {
                appliance.Site.Write($"profiles/{name}", text);
            }

            await appliance.Serve();
            return appliance;
        }
        catch
        {
            await appliance.DisposeAsync();
            throw;
        }
    }

    /// <summary>Sends a request with just these headers, each written as "Name: value".</summary>
    public static async Task<Reply> Send(
        this TestAppliance appliance, string method, string url, string? json, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(method), url.StartsWith('/') ? Url + url : url)
        {
            Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json"),
        };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        // A client of its own, so that no cookie passes from one request to the next.
        using var client = TestAppliance.ClientIn(appliance.Host);
        using var response = await client.SendAsync(request);
        var all = response.Headers.Concat(response.Content.Headers)
            .ToLookup(h => h.Key, h => string.Join(", ", h.Value), StringComparer.OrdinalIgnoreCase);
        return new(response.StatusCode, await response.Content.ReadAsStringAsync(), all);
    }

    public static Task<Reply> Api(this TestAppliance appliance, string path, string method = "GET", string? json = null) =>
        appliance.Send(
            method, path.StartsWith('/') ? path : $"/api/v1/{path}", json, $"Authorization: Bearer {appliance.AdminToken}");

    /// <summary>Asks for a switch's document, where no source check stands in the way.</summary>
    public static Task<Reply> Ask(this TestAppliance appliance, string serial) => appliance.Send(
        "GET", "http://127.0.0.1/ztp.json", null, $"SERIAL-NUMBER: {serial}",
        $"PRODUCT-NAME: {TestSwitch.Product}", "NVOS-VERSION: nvos-25.02.1000");

    /// <summary>Takes a switch through a whole run, which ends with this word from it, or with none.</summary>
    public static async Task<Reply> Provision(this TestAppliance appliance, string serial, string? result = "success")
    {
        var document = await appliance.Ask(serial);
        Assert.Equal(HttpStatusCode.OK, document.Status);
        var urls = TestSwitch.UrlsIn(new(200, Encoding.UTF8.GetBytes(document.Text)));
        foreach (var url in urls.Values)
        {
            Assert.Equal(HttpStatusCode.OK, (await appliance.Send("GET", url, null)).Status);
        }

        if (result is not null)
        {
            await appliance.Send("POST", $"{urls["provisioning-script"][..^".sh".Length]}?result={result}", "");
        }

        return document;
    }

    public static string[] Column(this JsonNode list, string field) =>
        [.. (list as JsonArray ?? list["items"]!.AsArray()).Select(item => item![field]?.ToString() ?? "")];
}

/// <summary>
/// One appliance for tests that leave its switches as they are: one provisioned, failed, held by an error, expected and
/// unknown.
/// </summary>
public sealed class SmallFleet : IAsyncLifetime
{
    /// <summary>Text that is in the site's files and nowhere else.</summary>
    internal const string Private = "hunter2";

    internal TestAppliance Appliance { get; private set; } = null!;

    internal string RunToken { get; private set; } = "";

    public async Task InitializeAsync()
    {
        Appliance = await AdminRig.Serving(
            $"{AdminRig.Lan}\nsource-check: off\nadmin: {{read-only-token: true, hosts: [ztp.example.net]}}",
            ("inventory.csv",
                "serial,hostname,group,rack\nMT1,leaf-01,leaf,A01\nMT2,leaf-02,leaf,A02\nMT3,leaf-03,,A02\nMT4,spine-01,,=1+1\n"),
            ("groups/leaf/commands.txt", $"nv set system message post-login {Private}\nnv config apply -y\n"),
            ("MT3/profile.yaml", $"mac: {Private}\n"));
        RunToken = (await Appliance.Provision("MT1")).Text.Split("/runs/")[1].Split('/')[0];
        await Appliance.Provision("MT2", "failed");
        await Appliance.Ask("MT3");
        await Appliance.Ask("MT9");
    }

    public Task DisposeAsync() => Appliance.DisposeAsync().AsTask();
}

[CollectionDefinition(nameof(SmallFleet))]
public sealed class SharesSmallFleet : ICollectionFixture<SmallFleet>;
