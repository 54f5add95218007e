using System.Net;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Files;

/// <summary>The switch's own word: the served script, run by the real sh, and syslog.</summary>
public sealed class ReportTests
{
    private const string Serial = "MT1234X56789";

    [Fact]
    public async Task The_report_script_tells_success_and_failure_and_claims_nothing_when_it_cannot_tell()
    {
        await using var appliance = await Appliance("");
        await appliance.Serve();
        var device = new TestSwitch(appliance.Host, appliance.Site.Path, Serial);

        await Report(device, "nv: command not found", nvExitCode: 127);
        await appliance.WaitForState(Serial, "delivered");

        await Report(device, NvStatus.With("failed"));
        Assert.Contains("02-startup-file", (string?)(await appliance.WaitForState(Serial, "failed"))["reason"], StringComparison.Ordinal);

        // What nv prints stays text, and a stage whose result is ignored fails nothing.
        var script =
            await Report(device, NvStatus.With("success", connectivityCheck: "failed") + $"$(touch {appliance.Site["run"]})\nEND\n");
        await appliance.WaitForState(Serial, "provisioned");
        Assert.False(File.Exists(appliance.Site["run"]));
        (await Child.Run("shellcheck", appliance.Site.Write("report.sh", script.Bytes))).Checked();
    }

    [Fact]
    public async Task A_switch_is_sent_to_our_syslog_and_only_its_own_lines_are_believed()
    {
        await using var appliance = await Appliance("report: off");
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        await appliance.Serve("--interface", "lan", "--pool", "198.51.100.50-198.51.100.60");
        var (device, other) = (await TestSwitch.Rack(appliance, Serial), await TestSwitch.Rack(appliance, "OTHER"));
        await other.Lease();
        var lease = await device.Lease();
        var urls = TestSwitch.UrlsIn(await device.FetchWhenThere(TestSwitch.DocumentUrl(lease)));
        await device.Fetch(Assert.Single(urls).Value);
        await appliance.WaitForState(Serial, "delivered");

        await Log(other, lease["log_servers"], "ZTP failed at 2026-01-01 00:00:00 UTC as configuration section 01-image FAILED.");
        await Log(device, lease["log_servers"], "ZTP successfully completed at 2026-01-01 00:00:00 UTC.");

        await appliance.WaitForState(Serial, "provisioned");
    }

    [Fact]
    public async Task With_a_certificate_the_document_leads_to_HTTPS_under_the_advertised_name()
    {
        await using var appliance = await Appliance("advertise: localhost\nhttps: {port: 8443, certificate: tls.crt, key: tls.key}");
        var certificate = appliance.Site["tls.crt"];
        (await Child.Run(
            "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=localhost",
            "-addext", "subjectAltName=DNS:localhost", "-keyout", appliance.Site["tls.key"], "-out", certificate)).Checked();
        var image = new byte[3_000_000];
        new Random(3).NextBytes(image);
        appliance.Site.Write("images/nvos-amd64-25.02.2579.bin", image);
        appliance.Site.Write("profiles/default/profile.yaml", "image: 25.02.2579\n");
        await appliance.Serve();
        var device = new TestSwitch(appliance.Host, appliance.Site.Path, Serial);

        var urls = TestSwitch.UrlsIn(await device.Fetch("https://localhost:8443/ztp.json", "--cacert", certificate));

        Assert.All(urls.Values, url => Assert.StartsWith("https://localhost:8443/runs/", url, StringComparison.Ordinal));
        Assert.Equal(image, (await device.Fetch(urls["image"], "--cacert", certificate)).Bytes);
    }

    private static async Task<TestAppliance> Appliance(string settings)
    {
        var appliance = await TestAppliance.Create(settings);
        appliance.Site.Write($"profiles/{Serial}/startup.yaml", HttpFixture.Startup);
        return appliance;
    }

    private static async Task<Fetched> Report(TestSwitch device, string nvOutput, int nvExitCode = 0)
    {
        var urls = TestSwitch.UrlsIn(await device.FetchWhenThere("http://[::1]/ztp.json"));
        await device.Fetch(urls["startup-file"]);
        var script = await device.Fetch(urls["provisioning-script"]);
        (await device.RunScript(script, nvOutput, nvExitCode)).Checked();
        return script;
    }

    private static async Task Log(TestSwitch device, string server, string text)
    {
        using var socket = await device.Host.Inside(() => new UdpClient());
        await socket.SendAsync(
            Encoding.ASCII.GetBytes($"Dec 20 00:43:01.123456 nvos INFO sonic-ztp[812]: {text}"),
            new IPEndPoint(IPAddress.Parse(server), 514));
    }
}
