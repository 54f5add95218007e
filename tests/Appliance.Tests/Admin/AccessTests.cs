using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Admin;

[Collection(nameof(SmallFleet))]
public sealed partial class AccessTests(SmallFleet fleet)
{
    private const string FromDashboard = "X-Requested-With: dashboard";

    private readonly TestAppliance _appliance = fleet.Appliance;

    private string Reader => $"Authorization: Bearer {File.ReadAllText(_appliance.Site["state/read-only.token"]).Trim()}";

    [Theory]
    [InlineData("Accept: */*")]
    [InlineData("Authorization: Bearer 000000000000000000000000000000000000000000000000")]
    [InlineData("Authorization: Bearer")]
    [InlineData("Authorization: Basic not*base64")]
    [InlineData("Cookie: ztp-session8000=0000")]
    public async Task Every_admin_route_refuses_a_caller_without_the_token(string header)
    {
        foreach (var (method, path) in await Routes("MT1"))
        {
            var reply = await _appliance.Send(method, $"{path}?token={_appliance.AdminToken}", null, header, FromDashboard);

            Assert.True(reply.Status == HttpStatusCode.Unauthorized, $"{method} {path} answered {reply.Status}");
        }
    }

    [Fact]
    public async Task No_admin_route_is_on_the_port_that_switches_use()
    {
        foreach (var path in new[] { "/", "/healthz", "/metrics", "/api/v1/switches", "/assets/main.js" })
        {
            var reply = await _appliance.Send(
                "GET", $"http://127.0.0.1{path}", null, $"Authorization: Bearer {_appliance.AdminToken}");

            Assert.Equal(HttpStatusCode.NotFound, reply.Status);
        }
    }

    [Fact]
    public async Task Healthz_needs_no_token() => Assert.Equal((HttpStatusCode.OK, "ok\n"), await _appliance.Health());

    [Fact]
    public async Task The_token_is_also_the_password_of_basic_authentication()
    {
        var credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{_appliance.AdminToken}"));

        Assert.Equal(
            HttpStatusCode.OK, (await _appliance.Send("GET", "/metrics", null, $"Authorization: Basic {credentials}")).Status);
    }

    [Fact]
    public void Only_the_owner_reads_the_tokens_and_only_the_group_joins_it_at_the_socket()
    {
        Assert.Equal("600", ModeOf("admin.token"));
        Assert.Equal("600", ModeOf("read-only.token"));
        Assert.Equal("660", ModeOf("control.sock"));

        string ModeOf(string name) => Convert.ToString((int)File.GetUnixFileMode(_appliance.Site[$"state/{name}"]), 8);
    }

    [Theory]
    [InlineData("localhost:9000", HttpStatusCode.OK)]
    [InlineData("[2001:db8::1]:8000", HttpStatusCode.OK)]
    [InlineData("ZTP.example.net", HttpStatusCode.OK)]
    [InlineData("other.example.net:8000", HttpStatusCode.BadRequest)]
    [InlineData("localhost.example.net", HttpStatusCode.BadRequest)]
    public async Task Only_names_that_are_ours_pass_as_the_host(string host, HttpStatusCode expected) =>
        Assert.Equal(expected, (await _appliance.Send("GET", "/api/v1/health", null, Reader, $"Host: {host}")).Status);

    [Theory]
    [InlineData(HttpStatusCode.OK, FromDashboard, "Origin: http://127.0.0.1:8000")]
    [InlineData(HttpStatusCode.Forbidden, "Accept: */*", "Origin: http://127.0.0.1:8000")]
    [InlineData(HttpStatusCode.Forbidden, FromDashboard, "Origin: http://127.0.0.1:8001")]
    [InlineData(HttpStatusCode.Forbidden, FromDashboard, "Origin: null")]
    [InlineData(HttpStatusCode.Forbidden, FromDashboard, "Sec-Fetch-Site: same-site")]
    public async Task A_cookie_changes_things_only_from_the_dashboard(HttpStatusCode expected, string one, string other) =>
        Assert.Equal(expected, (await _appliance.Send("POST", "/api/v1/sign-in-links", null, await SignIn(), one, other)).Status);

    [Fact]
    public async Task A_cookie_is_hidden_from_scripts_and_dead_after_signing_out()
    {
        var set = (await _appliance.Api("session", "POST")).Header("Set-Cookie");
        var cookie = $"Cookie: {set.Split(';')[0]}";
        Assert.Contains("samesite=strict; httponly", set, StringComparison.Ordinal);
        Assert.DoesNotContain(_appliance.AdminToken, set, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await _appliance.Send("GET", "/", null, cookie)).Status);

        await _appliance.Send("DELETE", "/api/v1/session", null, cookie, FromDashboard);

        Assert.Equal(HttpStatusCode.Unauthorized, (await _appliance.Send("GET", "/", null, cookie)).Status);
    }

    [Fact]
    public async Task A_sign_in_link_works_once_and_for_nothing_but_signing_in()
    {
        var link = (await _appliance.Ztp("dashboard")).Checked().Trim();
        Assert.StartsWith($"{AdminRig.Url}/#code=", link, StringComparison.Ordinal);
        var code = $"Authorization: Bearer {link.Split('=')[1]}";

        Assert.Equal(HttpStatusCode.Unauthorized, (await _appliance.Send("GET", "/api/v1/switches", null, code)).Status);
        Assert.Equal("root", (string?)(await _appliance.Send("POST", "/api/v1/session", null, code)).Json["name"]);
        Assert.Equal(HttpStatusCode.Unauthorized, (await _appliance.Send("POST", "/api/v1/session", null, code)).Status);
    }

    [Theory]
    [InlineData("MT1")]
    [InlineData("MT3")]
    public async Task The_read_only_token_changes_nothing_and_sees_nothing_of_a_file(string serial)
    {
        Assert.Contains(SmallFleet.Private, (await _appliance.Api("switches/MT3/timeline")).Text, StringComparison.Ordinal);
        foreach (var (method, path) in (await Routes(serial))
            .Where(route => route.Path is not ("/api/v1/events" or "/api/v1/session")))
        {
            var reply = await _appliance.Send(method, path, method == "GET" ? null : "{}", Reader);

            Assert.True(method == "GET" || (int)reply.Status is 403 or 405, $"{method} {path} answered {reply.Status}");
            Assert.DoesNotContain(SmallFleet.Private, reply.Text, StringComparison.Ordinal);
        }

        Assert.Equal(5, (await _appliance.Send("GET", "/api/v1/switches", null, Reader)).Json.Column("id").Length);
    }

    [Fact]
    public async Task No_route_shows_the_secret_in_a_runs_urls()
    {
        foreach (var (_, path) in (await Routes("MT1")).Where(route => route is { Method: "GET", Path: not "/api/v1/events" }))
        {
            foreach (var file in new[] { "ztp.json", "ztp-report.sh" })
            {
                var reply = await _appliance.Api(path.Replace("commands.txt", file, StringComparison.Ordinal));

                Assert.DoesNotContain(fleet.RunToken, reply.Text, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public async Task The_pages_allow_no_script_but_our_own()
    {
        var signIn = await _appliance.Send("GET", "/", null, "User-Agent: Mozilla/5.0");

        Assert.Equal(HttpStatusCode.Unauthorized, signIn.Status);
        Assert.StartsWith(
            "default-src 'none'; script-src 'sha256-", signIn.Header("Content-Security-Policy"), StringComparison.Ordinal);
        Assert.StartsWith("default-src 'none'; script-src 'self';",
            (await _appliance.Api("/")).Header("Content-Security-Policy"), StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    private async Task<string> SignIn() =>
        $"Cookie: {(await _appliance.Api("session", "POST")).Header("Set-Cookie").Split(';')[0]}";

    /// <summary>Every route in the OpenAPI document, so that a new one is covered too, and those that are not in it.</summary>
    private async Task<List<(string Method, string Path)>> Routes(string serial)
    {
        List<(string, string)> described =
        [
            .. from path in (await _appliance.Api("openapi.json")).Json["paths"]!.AsObject()
               from operation in path.Value!.AsObject()
               select (operation.Key.ToUpperInvariant(), Parameter().Replace(path.Key, Example)),
        ];
        Assert.Contains(("POST", $"/api/v1/switches/{serial}/replace"), described);
        return [.. described, ("GET", "/"), ("POST", "/"), ("GET", "/metrics"),
            ("GET", "/assets/main.js"), ("GET", "/api/v1/openapi.json")];

        string Example(Match parameter) => parameter.Value switch { "{id}" => serial, "{name}" => "commands.txt", _ => "1" };
    }
}
