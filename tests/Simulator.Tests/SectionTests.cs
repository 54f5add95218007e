using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Simulator.Tests;

public sealed class SectionTests : ScriptedTest
{
    [Fact]
    public async Task Sections_run_in_string_order_and_clear_the_configuration_by_default()
    {
        var report = await Server.Boot("'2-commands-list': {'url': 'URL/commands.txt'}, '10-startup-file': {'url': 'URL/startup.yaml'}");
        Assert.Equal(["10-startup-file", "2-commands-list"], report.Sections.Select(section => section.Name));
        Assert.Equal(("commands.txt", "nvos", false), (Assert.Single(report.Configuration), report.Hostname, report.Saved));
    }

    [Theory]
    [InlineData("false", 2)]
    [InlineData("'false'", 2)]
    [InlineData("'no'", 1)]
    [InlineData("0", 1)]
    public async Task A_flag_is_a_boolean_or_its_name_or_else_the_default(string value, int files) => Assert.Equal(
        files, (await Server.Boot(
            $"{Startup}, '03-commands-list': {{'url': 'URL/commands.txt', 'clear-config': {value}}}")).Configuration.Count);

    [Fact]
    public async Task After_an_image_it_reboots_and_resumes_without_fetching_the_document()
    {
        var report = await Server.Boot($"{Image}, {Startup}");
        Assert.Equal((ZtpStatus.Success, 1, true), (report.Status, report.Reboots, report.Saved));
        Assert.Equal(
            [("/ztp.json", "nvos-25.02.2002"), ("/nvos-amd64-25.02.2579.bin", "nvos-25.02.2002"), ("/startup.yaml", "nvos-25.02.2579")],
            Server.Calls.Select(call => (call.Target, call.Headers["NVOS-VERSION"])));
    }

    [Theory]
    [InlineData("skip-reboot", "25.02.2002")]
    [InlineData("skip-reboot ", "25.02.2579")]
    public async Task Skip_reboot_counts_only_when_spelt_exactly(string key, string version) => Assert.Equal(
        version, (await Server.Boot($"'image': {{'install': {{'url': 'URL/nvos-amd64-25.02.2579.bin', '{key}': true}}}}")).Version);

    [Theory]
    [InlineData("'url': {'source': 'URL/x.yaml', 'destination': '/tmp/x'}", "/x.yaml")]
    [InlineData("'dynamic-url': {'source': {'prefix': 'URL/', 'identifier': 'serial-number', 'suffix': '.yaml'}}", "/MT1234X56789.yaml")]
    [InlineData("'dynamic-url': {'source': {'prefix': 'URL/', 'identifier': 'product-name'}}", "/Q3400_RA")]
    [InlineData("'dynamic-url': {'source': {'prefix': 'URL/', 'identifier': 'hostname'}}", "/leaf")]
    [InlineData("'dynamic-url': {'source': {'prefix': 'URL/', 'identifier': 'hostname-fqdn'}}", "/leaf.example.net")]
    public async Task A_url_may_be_an_object(string url, string path)
    {
        (Server.Options[Code4.Hostname], Server.Options[Code4.DomainName]) = ("leaf", "example.net");
        Server.Files[path] = "- set: {}";
        Assert.Equal(ZtpStatus.Success, (await Server.Boot($"'startup-file': {{{url}}}")).Status);
    }

    [Theory]
    [InlineData("'firmware': {}", 11, 2, ZtpStatus.Failed)]
    [InlineData("'firmware': {'restart-ztp-on-failure': false}", 1, 2, ZtpStatus.Failed)]
    [InlineData("'firmware': {'halt-on-failure': true}", 1, 1, ZtpStatus.Failed)]
    [InlineData("'firmware': {'halt-on-failure': true, 'ignore-result': true}", 1, 2, ZtpStatus.Success)]
    [InlineData("'restart-ztp-no-config': true", 11, 1, ZtpStatus.Success)]
    public async Task The_common_parameters_decide_what_follows_a_failure(string first, int attempts, int sections, ZtpStatus status)
    {
        var report = await Server.Boot($"{first}, 'startup-file': {{'url': 'URL/startup.yaml'}}");
        Assert.Equal((attempts, sections, status), (report.Attempts, report.Sections.Count, report.Status));
    }

    [Theory]
    [InlineData("startup-file", "system: {}", "not a list with a 'set' item")]
    [InlineData("startup-file", "- set: [", "not YAML")]
    [InlineData("startup-file", "\ufeff- set: {}", "byte order mark")]
    [InlineData("commands-list", "nv config apply -y\r\n", "Windows line ends")]
    [InlineData("commands-list", "nv action reboot system", "asks a question")]
    [InlineData("provisioning-script", "echo hello", "starts with #!")]
    [InlineData("commands-list", "HTTP/1.1 403 Forbidden\r\n\r\n", "HTTP 403")]
    [InlineData("commands-list", "HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nnv", "ended prematurely")]
    public async Task A_file_that_a_switch_could_not_use_fails_its_section(string kind, string content, string reason)
    {
        Server.Files["/file.sh"] = content;
        Assert.Contains(reason, (await Server.Boot($"'{kind}': {{'url': 'URL/file.sh', 'halt-on-failure': true}}")).Activity);
    }

    [Fact]
    public async Task No_host_but_the_appliance_is_called()
    {
        // The same server under another name, so a call would be seen.
        var url = Server.Url.Replace("127.0.0.1", "localhost");
        var report = await Server.Boot($"'startup-file': {{'url': '{url}/startup.yaml', 'halt-on-failure': true}}");
        Assert.Contains("localhost is not the appliance", report.Activity);
        Assert.Single(Server.Calls);
    }

    [Fact]
    public async Task A_script_is_never_run()
    {
        using var folder = new TempFolder();
        Server.Files["/script.sh"] = $"#!/bin/sh\ntouch {folder["ran"]}\n";
        Assert.Equal(ZtpStatus.Success, (await Server.Boot("'provisioning-script': {'url': 'URL/script.sh'}")).Status);
        Assert.False(File.Exists(folder["ran"]));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    public async Task A_broken_download_is_retried_three_times(int broken, int attempts) =>
        Assert.Equal(attempts, (await Server.Boot(Image, new() { BrokenImageDownloads = broken })).Attempts);

    [Fact]
    public async Task A_reboot_among_the_commands_loops_until_the_power_is_cut()
    {
        Server.Files["/commands.txt"] = "nv action reboot system force\n";
        Server.Document("'commands-list': {'url': 'URL/commands.txt'}");
        using var power = new CancellationTokenSource();
        var device = Server.Switch();
        var boot = device.PowerOnAsync(power.Token);
        await Eventually.True(() => device.Report.Reboots > 2, () => "three reboots");
        await power.CancelAsync();
        Assert.Equal(ZtpStatus.InProgress, (await boot).Status);
    }

    [Fact]
    public async Task Each_attempt_is_reported_by_the_script_and_by_syslog()
    {
        await Server.Boot(
            "'01-connectivity-check': {'ping-hosts': ['localhost']}, '02-provisioning-script': {'url': 'URL/run/ztp-report.sh'}",
            new() { FailSection = "connectivity-check", FailAttempts = 1 });
        var posts = Server.Calls.Where(call => call.Body.Length > 0).ToList();
        Assert.Equal(["/run/ztp-report?result=failed", "/run/ztp-report?result=success"], posts.Select(call => call.Target));
        Assert.Matches("01-connectivity-check +failed +no +01s +failed", posts[0].Body);

        await Eventually.True(() => Server.Syslog.Count == 10, () => "ten lines of syslog");
        string[] lines = [.. Server.Syslog];
        Assert.Matches(@"^\w{3} \d\d [\d:.]+ nvos INFO .*: Processing configuration section 01-connectivity-check at .*\.$", lines[0]);
        Assert.Contains("section 01-connectivity-check with result FAILED, exit code (1) at", lines[1]);
        Assert.EndsWith("as configuration section 01-connectivity-check FAILED.", lines[4]);
        Assert.Contains("ZTP successfully completed at", lines[9]);
    }
}
