using System.Net;
using System.Text.RegularExpressions;
using Xunit.Abstractions;
using ZtpAppliance.Appliance.Tests.Files;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Faults;

public sealed partial class DurabilityTests(ITestOutputHelper output)
{
    internal const string WidePool = """
        source-check: off
        unknown-switches: provision
        dhcp4:
          interfaces-config: {interfaces: [lan]}
          valid-lifetime: 86400
          subnet4: [{subnet: 198.18.0.0/15, relay: {ip-addresses: [198.51.100.2]}, pools: [{pool: 198.18.0.1-198.19.255.254}]}]
        """;

    /// <summary>The long form sets ZTP_KILL_ROUNDS to 100.</summary>
    private static readonly int KillRounds = int.Parse(Environment.GetEnvironmentVariable("ZTP_KILL_ROUNDS") ?? "3", null);

    [Fact]
    public async Task Every_acknowledged_lease_and_started_run_is_there_after_kills_under_load()
    {
        await using var appliance = await Appliance();
        using var relay = await TestRelay.Join(appliance);
        var (clients, random) = (0, new Random(4));
        List<string> runs = [];
        await using var ledger = new AckLedger(relay, () => Interlocked.Increment(ref clients));

        for (var round = 0; round < KillRounds; round++)
        {
            await appliance.Serve();
            var starting = StartRunsUntilKilled(appliance, $"R{round}X", runs);
            var before = runs.Count;
            await ledger.More(random.Next(50, 300));
            await Eventually.True(() => runs.Count > before, () => "a run");
            await appliance.Stop("KILL");
            await starting;
        }

        await ledger.StopLoad();
        await appliance.Serve();
        await ledger.AssertAllKept(appliance);
        foreach (var url in runs)
        {
            Assert.Equal(HttpFixture.Startup, await appliance.Http.GetStringAsync(url));
        }

        output.WriteLine($"{KillRounds} kills, {ledger.Count} ACKs and {runs.Count} runs, none lost");
    }

    [Fact]
    public async Task System_calls_show_the_log_written_and_synced_before_each_ACK_leaves()
    {
        await using var appliance = await Appliance();
        using var relay = await TestRelay.Join(appliance);
        await appliance.Serve();
        var trace = appliance.Site[".trace"];
        var strace = appliance.Host.Start(
            [
                "strace",
                "-f",
                "-y",
                "-xx",
                "-s",
                "5000",
                "-e",
                "trace=pwrite64,fsync,fdatasync,sendto,sendmsg,sendmmsg",
                "-o",
                trace,
                "-p",
                $"{appliance.Server.Id}",
            ]);
        await strace.WaitForText("attached");

        List<Message4> acks = [];
        for (var client = 0x77_0001; client <= 0x77_0005; client++)
        {
            acks.Add(await relay.Lease(client));
        }

        // strace writes a send down when it returns, which may be after its packet has arrived. One more exchange waits for that.
        await relay.Lease(0x77_0006);
        await strace.Signal("TERM");
        await strace.Finish();
        var calls = (await File.ReadAllLinesAsync(trace)).ToList();
        Assert.All(acks, ack =>
        {
            var written = calls.FindIndex(call =>
                call.Contains("pwrite64(", StringComparison.Ordinal) && Holds(call, "-wal"u8) && Holds(call, ack.HardwareAddress.Span));
            Assert.InRange(written, 0, calls.Count);
            var synced = calls.FindIndex(written, SyncReturned().IsMatch);
            var sent = calls.FindIndex(call => call.Contains(" send", StringComparison.Ordinal) && Holds(call, ack.Packet.Span));
            Assert.InRange(synced, written + 1, sent - 1);
        });

        static bool Holds(string call, ReadOnlySpan<byte> bytes) =>
            call.Contains(string.Concat(bytes.ToArray().Select(b => $"\\x{b:x2}")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task On_a_full_disk_nothing_is_acknowledged_and_service_resumes_by_itself()
    {
        await using var appliance = await Appliance();
        appliance.Site.Write("images/nvos.bin", "an image");
        using var relay = await TestRelay.Join(appliance);
        await appliance.Serve([], under: OnSmallDisk(appliance, "size=4m"));
        var filler = $"/proc/{appliance.Server.Id}/root{appliance.Site["state/filler"]}";
        var clients = 0;
        await using var ledger = new AckLedger(relay, () => Interlocked.Increment(ref clients));
        await ledger.More(20);

        await Child.Run("dd", "if=/dev/zero", $"of={filler}", "bs=4k");
        await Eventually.True(
            async () => (await appliance.Health()).Body.Contains("is full", StringComparison.Ordinal), () => appliance.Server.Printed);
        var late = relay.Send(relay.RequestFor(await relay.Ask(relay.Message(-1, MessageType4.Discover)), -1));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await appliance.Http.GetAsync("http://127.0.0.1/S1/ztp.json")).StatusCode);
        Assert.Equal("an image", await appliance.Http.GetStringAsync("http://127.0.0.1/images/nvos.bin"));
        await ledger.StopLoad();
        Assert.False(late.IsCompleted);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await appliance.Health()).Status);

        File.Delete(filler);

        await Eventually.True(async () => (await appliance.Health()).Status == HttpStatusCode.OK, () => appliance.Server.Printed);
        Assert.Equal(MessageType4.Ack, (await relay.Lease(-1)).Type);
        Assert.Contains("startup.yaml", await appliance.Http.GetStringAsync("http://127.0.0.1/S1/ztp.json"), StringComparison.Ordinal);
        await ledger.AssertAllKept(appliance);
    }

    [Theory]
    [InlineData("pwrite64:error=EROFS")]
    [InlineData("fsync,fdatasync:error=EIO")]
    public async Task While_writes_or_syncs_fail_nothing_is_acknowledged_and_service_resumes_by_itself(string fault)
    {
        await using var appliance = await Appliance();
        using var relay = await TestRelay.Join(appliance);
        await appliance.Serve();
        var before = await relay.Lease(1);
        var strace = appliance.Host.Start(["strace", "-f", "-o", "/dev/null", "-e", $"inject={fault}", "-p", $"{appliance.Server.Id}"]);
        await strace.WaitForText("attached");

        var late = relay.Send(relay.RequestFor(await relay.Ask(relay.Message(2, MessageType4.Discover)), 2));
        await appliance.Server.WaitForText("Leases cannot be stored");
        var health = await appliance.Health();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, health.Status);
        Assert.Contains("writable", health.Body, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await appliance.Http.GetAsync("http://127.0.0.1/S1/ztp.json")).StatusCode);
        Assert.False(late.IsCompleted);

        await strace.Signal("TERM");
        await strace.Finish();
        await Eventually.True(async () => (await appliance.Health()).Status == HttpStatusCode.OK, () => appliance.Server.Printed);
        var after = await relay.Lease(3);
        await appliance.Stop("KILL");
        var stored = (await appliance.Ztp("db", "export")).Checked();
        Assert.All([before, after], ack => Assert.Contains($"{ack.YourAddress},", stored, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_read_only_disk_or_a_damaged_database_is_refused_at_the_start_in_one_sentence()
    {
        await using var appliance = await Appliance();
        var readOnly =
            await appliance.Host.Run([.. OnSmallDisk(appliance, "ro"), TestAppliance.Program, "serve", "--site", appliance.Site.Path]);
        appliance.Site.Write("state/ztp.db", "This is not a database, and it is long enough to have a header.");
        var damaged = await appliance.Ztp("serve");

        Assert.Equal((1, 1), (readOnly.ExitCode, damaged.ExitCode));
        Assert.Matches(@"\Aztp: .*Read-only file system.*--site\.\n\z", readOnly.Errors);
        Assert.Matches(@"\Aztp: The database .* is damaged .*ztp db backup.*\n\z", damaged.Errors);
        Assert.StartsWith("This is not", await File.ReadAllTextAsync(appliance.Site["state/ztp.db"]), StringComparison.Ordinal);
    }

    private static async Task<TestAppliance> Appliance()
    {
        var appliance = await TestAppliance.Create(WidePool);
        await appliance.AddNetwork("lan", "198.51.100.1/24");
        appliance.Site.Write("profiles/default/startup.yaml", HttpFixture.Startup);
        return appliance;
    }

    /// <summary>The start of a command line that gives the program a file system of its own as state/, which ends with it.</summary>
    private static string[] OnSmallDisk(TestAppliance appliance, string options) =>
    [
        "unshare", "--mount", "sh", "-ec", $"mount -t tmpfs -o {options} tmpfs \"$0\"; exec \"$@\"",
        Directory.CreateDirectory(appliance.Site["state"]).FullName,
    ];

    private static async Task StartRunsUntilKilled(TestAppliance appliance, string prefix, List<string> urls)
    {
        await Task.Yield();
        using var http = TestAppliance.ClientIn(appliance.Host);
        try
        {
            for (var i = 0; i < 100; i++)
            {
                urls.Add(
                    TestSwitch.UrlsIn(
                        new(200, await http.GetByteArrayAsync($"http://127.0.0.1/{prefix}{i}/ztp.json")))["startup-file"]);
                await Task.Delay(10);
            }
        }
        catch (HttpRequestException e) when (e.StatusCode is null)
        {
            // The server has been killed.
        }
    }

    [GeneratedRegex(@"f(data)?sync.*= 0$")]
    private static partial Regex SyncReturned();
}
