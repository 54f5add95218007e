using System.Net;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Kea;

public sealed class HttpChannelTests
{
    private const string Lease = "`ip-address`: `192.0.2.11`, `hw-address`: `12:34:56:ab:cd:ef`";
    private const string Subnets = $"`subnet4`: [{{{KeaSite.Subnet4}}}]";

    [Fact]
    public async Task Real_kea_shell_adds_and_reads_a_lease_and_shuts_the_appliance_down()
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.ServeKeaFile(Subnets);

        Assert.Equal("0", Results(await Shell(appliance, Lease, "--service", "dhcp4", "lease4-add")));
        var found = await Shell(appliance, "", "--service", "dhcp4", "--service", "dhcp6", "lease4-get-all");
        Assert.Equal("0, 1", Results(found));
        Assert.Equal("12:34:56:ab:cd:ef", (string?)found[0]!["arguments"]!["leases"]![0]!["hw-address"]);
        Assert.Equal("192.0.2.11", (string?)Assert.Single(await appliance.List("leases"))!["address"]);
        Assert.Equal("2", Results(await Shell(appliance, "", "lease4-get-all")));

        Assert.Equal("0", Results(await Shell(appliance, "", "--service", "dhcp4", "shutdown")));
        Assert.Equal(0, (await appliance.Server.Finish()).ExitCode);
    }

    [Fact]
    public async Task A_request_that_reaches_no_service_gets_a_bare_object_with_the_HTTP_status()
    {
        await using var appliance = await TestAppliance.Create();
        await appliance.ServeKeaFile(Subnets);
        var add = $"{{`command`: `lease4-add`, `service`: [`dhcp4`], `arguments`: {{{Lease}}}}}";

        foreach (var (status, body, token) in new[]
        {
            (401, add, "wrong"), (400, add[..^1], null), (400, "[1]", null), (400, "", null), (400, new string('[', 5000), null),
            (413, add + new string(' ', 33 << 20), null),
        })
        {
            var reply = await Send(appliance, "POST", "/", body, token);
            Assert.Equal((status, status), ((int)reply.Status, (int)reply.Body!["result"]!));
            Assert.NotEmpty((string)reply.Body["text"]!);
        }

        Assert.Empty(await appliance.List("leases"));
    }

    [Fact]
    public async Task The_REST_routes_and_Keas_commands_see_each_others_changes()
    {
        await using var appliance = await TestAppliance.Create();
        var control = await appliance.ServeKeaFile(Subnets);
        const string Host = "`subnet-id`: 2, `hw-address`: `00:00:00:00:00:01`, `ip-address`: `10.0.0.5`";
        (string Method, string Path, string Body, int Status)[] calls =
        [
            ("POST", "leases", $"{{{Lease}}}", 201),
            ("POST", "leases", $"{{{Lease}}}", 409),
            ("PUT", "leases", $"{{{Lease}, `hostname`: `leaf-01`}}", 200),
            ("GET", "leases/192.0.2.99", "", 404),
            ("POST", "leases/wipe?subnet=2", "", 400),
            ("POST", "config/subnets", "{`subnet`: `10.0.0.0/24`}", 201),
            ("PUT", "config/subnets/2", "{`id`: 2, `subnet`: `10.0.0.0/24`, `valid-lifetime`: 60}", 204),
            ("POST", "config/classes", "{`name`: `a`, `test`: `member('b')`}", 400),
            ("POST", "reservations", $"{{{Host}}}", 204),
            ("POST", "test-config", "{`Dhcp4`: {}}", 204),
            ("POST", "disable?seconds=5", "", 204),
        ];

        foreach (var (method, path, body, status) in calls)
        {
            Assert.Equal((path, status), (path, (int)(await Send(appliance, method, $"/api/v1/dhcp4/{path}", body)).Status));
        }

        Assert.Equal("leaf-01", (string?)(await control.Do("lease4-get", "{`ip-address`: `192.0.2.11`}"))["hostname"]);
        Assert.Equal(60, (int)(await control.Do("subnet4-get", "{`id`: 2}"))["subnet4"]![0]!["valid-lifetime"]!);
        Assert.Equal(1, (int)(await Send(appliance, "GET", "/api/v1/dhcp4/statistics", "")).Body!["subnet[1].assigned-addresses"]!);
        Assert.Single((await Send(appliance, "GET", "/api/v1/dhcp4/reservations?subnet-id=2", "")).Body!["items"]!.AsArray());
        await control.Do("reservation-del", "{`subnet-id`: 2, `ip-address`: `10.0.0.5`}");
        Assert.Empty((await Send(appliance, "GET", "/api/v1/dhcp4/reservations", "")).Body!["items"]!.AsArray());
    }

    private static string Results(JsonArray replies) => string.Join(", ", replies.Select(reply => (int)reply!["result"]!));

    private static async Task<JsonArray> Shell(TestAppliance appliance, string arguments, params string[] words)
    {
        using var shell = new Child(
            appliance.Host.Command(
                ["kea-shell", "--timeout", "60", "--auth-user", "anyone", $"--auth-password={appliance.AdminToken}", .. words]),
            new Dictionary<string, string> { ["no_proxy"] = "*" },
            KeaControl.Json(arguments));
        return JsonNode.Parse((await shell.Finish()).Checked())!.AsArray();
    }

    private static async Task<(HttpStatusCode Status, JsonNode? Body)> Send(
        TestAppliance appliance, string method, string path, string body, string? token = null)
    {
        using var request =
            new HttpRequestMessage(new(method), $"http://127.0.0.1:8000{path}") { Content = new StringContent(KeaControl.Json(body)) };
        request.Headers.Authorization = new("Bearer", token ?? appliance.AdminToken);
        request.Headers.ExpectContinue = body.Length > 1 << 20;
        using var response = await appliance.Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync() is { Length: > 0 } text ? JsonNode.Parse(text) : null);
    }
}
