using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Documents;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Admin;

public sealed class ListenerTests
{
    [Fact]
    public async Task A_site_whose_path_is_too_long_for_a_socket_address_still_answers_after_a_crash()
    {
        await using var appliance = await TestAppliance.Create();
        var site = Directory.CreateDirectory(appliance.Site[new string('x', 150)]).FullName;
        foreach (var signal in new[] { "KILL", "TERM" })
        {
            var server = appliance.Host.Start([TestAppliance.Program, "serve", "--site", site]);
            await server.WaitForText(" is serving ");

            Assert.Equal("[]\n", (await appliance.Host.Run(TestAppliance.Program, "status", "--json", "--site", site)).Checked());
            await server.Signal(signal);
            await server.Finish();
            Assert.Contains("No server is running",
                (await appliance.Host.Run(TestAppliance.Program, "status", "--site", site)).Errors, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task The_control_socket_belongs_to_the_group_of_its_folder()
    {
        await using var appliance = await TestAppliance.Create();
        (await Child.Run("install", "-d", "-g", "4242", appliance.Site["state"])).Checked();
        await appliance.Serve();

        Assert.Equal("4242\n", (await Child.Run("stat", "-c", "%g", appliance.Site["state/control.sock"])).Checked());
    }

    [Theory]
    [InlineData(
        "admin: {listen: \"127.0.0.1:80\"}", "a-token-that-is-long-enough", "The admin listener cannot listen on TCP port 80")]
    [InlineData("", "short", "admin.token must hold one word of at least 16")]
    public async Task A_listener_that_cannot_start_says_why_without_a_stack_trace(string settings, string token, string expected)
    {
        await using var appliance = await TestAppliance.Create(settings);
        appliance.Site.Write("state/admin.token", token);

        var outcome = await appliance.Ztp("serve");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(expected, outcome.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", outcome.Output + outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Status_warns_of_an_exposed_listener_and_of_refused_settings()
    {
        await using var appliance = await AdminRig.Serving("admin: {listen: \"0.0.0.0:8000\"}");
        appliance.Configure("anwser: all");
        await appliance.Server.WaitForText("refused");

        var outcome = await appliance.Ztp("status", "--json");

        Assert.Equal("[]\n", outcome.Checked());
        Assert.Contains("Did you mean 'answer'?", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("without TLS", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("without TLS", appliance.Server.Printed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Healthz_gives_the_reason_while_an_interface_is_missing()
    {
        await using var appliance = await AdminRig.Serving(AdminRig.Lan.Replace("[lan]", "[late0]", StringComparison.Ordinal));

        var (status, body) = await appliance.Health();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("late0", body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_a_certificate_it_speaks_TLS_and_marks_the_cookie_secure()
    {
        await using var appliance = await TestAppliance.Create(
            "admin: {listen: \"0.0.0.0:8000\", certificate: admin.pem, key: admin.key}");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) =
            (new CertificateRequest("CN=ztp", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        appliance.Site.Write("admin.key", key.ExportPkcs8PrivateKeyPem());
        var trusted = appliance.Site.Write("admin.pem", certificate.ExportCertificatePem());
        await appliance.Serve();

        var reply = await appliance.Host.Run(
            "curl", "-si", "--noproxy", "*", "--cacert", trusted, "--user",
            $":{appliance.AdminToken}", "-X", "POST", "https://127.0.0.1:8000/api/v1/session");

        Assert.Contains("; secure;", reply.Checked(), StringComparison.Ordinal);
        Assert.DoesNotContain("without TLS", appliance.Server.Printed, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("admin: {listen: 8000}", "such as 127.0.0.1:8000")]
    [InlineData("admin: {listen: 127.0.0.1}", "such as 127.0.0.1:8000")]
    [InlineData("admin: {listen: \"::1:8000\"}", "such as 127.0.0.1:8000")]
    [InlineData("admin: {hosts: [\"https://ztp.example.net\"]}", "without scheme or port")]
    [InlineData("admin: {key: a.key}", "no certificate")]
    [InlineData("admin: {readonly-token: true}", "Did you mean 'read-only-token'?")]
    [InlineData("webhooks: [{url: \"https://example.net/hunter2\"}]", "either 'secret' or 'secret-file'")]
    [InlineData("webhooks: [{url: \"ftp://example.net/hunter2\", secret: s}]", "http or https URL")]
    [InlineData("webhooks: [{url: \"https://example.net\", secret: whsec_hunter2}]", "badly encoded")]
    [InlineData("webhooks: [{url: \"https://example.net\", secret-file: missing}]", "no such file")]
    [InlineData("webhooks: [{url: \"https://example.net\", secret: s, states: [done]}]", "one of expected")]
    public void A_wrong_setting_is_named_with_its_fix_and_no_secret(string yaml, string expected)
    {
        using var site = new TempFolder();
        ProblemList problems = [];

        AdminSettings.Read(MapReader.Of(YamlReader.Read(yaml, "ztp.yaml", problems), "ztp.yaml", problems), new(site.Path));

        Assert.Contains(expected, Assert.Single(problems).ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", problems[0].ToString(), StringComparison.Ordinal);
    }
}
