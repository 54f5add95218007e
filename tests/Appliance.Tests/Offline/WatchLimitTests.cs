using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Offline;

public sealed class WatchLimitTests
{
    [Theory]
    [InlineData("max_inotify_watches", 1)]
    [InlineData("max_inotify_instances", 0)]
    public async Task Changes_are_still_found_when_inotify_is_exhausted(string limit, int value)
    {
        await using var appliance = await TestAppliance.Create("http: {port: 8080}\ntftp: off\nsyslog: off");
        appliance.Site.Write("profiles/MT1/startup.yaml", "- set: {system: {hostname: old}}");

        // These limits belong to a user namespace, so lowering one touches nothing else on the machine.
        var server = appliance.Host.Start(
        [
            "unshare", "--user", "--map-root-user", "sh", "-c", $"echo {value} >/proc/sys/user/{limit} && exec \"$@\"", "sh",
            TestAppliance.Program, "serve", "--site", appliance.Site.Path,
        ]);
        await server.WaitForText(" is serving ");
        await server.WaitForText("cannot be watched");
        appliance.Site.Write("profiles/MT1/startup.yaml", "- set: {system: {hostname: new}}");

        await Eventually.True(
            async () =>
                (
                    await (await appliance.Http.GetAsync("http://127.0.0.1:8080/MT1/startup.yaml")).Content.ReadAsStringAsync()).Contains("new"),
            () => $"the edit in:\n{server.Printed}");
    }
}
