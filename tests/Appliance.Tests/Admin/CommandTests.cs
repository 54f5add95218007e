using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Admin;

[Collection(nameof(SmallFleet))]
public sealed class CommandTests(SmallFleet fleet)
{
    private readonly TestAppliance _appliance = fleet.Appliance;

    [Fact]
    public async Task Status_gives_each_switch_with_its_state_and_reason()
    {
        var switches = await _appliance.List("status");

        Assert.Equal(["MT1", "MT2", "MT3", "MT4", "MT9"], switches.Column("serial"));
        Assert.Equal(["provisioned", "failed", "waiting", "expected", "waiting"], switches.Column("state"));
        Assert.Equal(["leaf-01", "leaf-02", "leaf-03", "spine-01", ""], switches.Column("hostname"));
        Assert.Equal(TestSwitch.Product, switches.Column("product")[4]);
        Assert.Equal("There is no profile for MT9.", switches.Column("reason")[4]);
        Assert.Empty(switches[0]!["addresses"]!.AsArray());
    }

    [Fact]
    public async Task Status_in_a_pipe_is_a_plain_table_with_the_next_step()
    {
        var text = (await _appliance.Ztp("status", "--state", "failed", "--state", "waiting", "leaf")).Checked();

        Assert.Matches(
            @"(?m)^MT2 +leaf-02 +Q3400_RA +- +failed +\w+ +It reported that ZTP failed \(attempt 1 of 10\)\. Correct the profile",
            text);
        Assert.EndsWith("\n2 switches: 1 failed, 1 waiting\n", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_timeline_has_each_file_with_its_figures()
    {
        var text = (await _appliance.Ztp("timeline", "leaf-01")).Checked();

        Assert.Matches(@"fetched startup.yaml by HTTP: \d+ B at .+/s, sha256 [0-9a-f]{12}", text);
        Assert.EndsWith("MT1 leaf-01: provisioned.\n", text, StringComparison.Ordinal);
        Assert.Equal("provisioned", (await _appliance.List("timeline", "mt1")).Column("text")[^1]);
    }

    [Theory]
    [InlineData("wait MT1", 0, "MT1: provisioned.")]
    [InlineData("wait MT1 MT2", 1, "MT2: failed. It reported")]
    [InlineData("wait MT1 MT9 MT77 --timeout 0", 1, "2 of 3 had not been provisioned")]
    [InlineData("wait MT1 --timeout soon", 2, "such as 90s")]
    [InlineData("status --state fialed", 2, "Use one of")]
    [InlineData("status --jsno", 2, "'--jsno' is not known")]
    [InlineData("timeline MT77", 1, "ztp: No switch 'MT77' has appeared")]
    [InlineData("timeline ..", 2, "not a serial")]
    [InlineData("timeline --help", 0, "serial or hostname")]
    [InlineData("release MT9", 0, "MT9 was not held by an operator. There is no profile")]
    [InlineData("leases", 0, "No leases.")]
    [InlineData("leases --pools", 0, "198.51.100.0/24")]
    [InlineData("leases --pools --all", 2, "stand alone")]
    [InlineData("nodes", 0, "healthy")]
    public async Task A_command_says_what_it_found_and_exits_accordingly(string command, int exitCode, string expected)
    {
        var outcome = await _appliance.Ztp(command.Split(' '));

        Assert.Contains(expected, outcome.Output + outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    [Fact]
    public async Task With_no_server_a_command_says_so_in_one_sentence()
    {
        using var site = new TempFolder();

        var outcome = await Child.Run(TestAppliance.Program, "status", "--json", "--site", site.Path);

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(@"\Aztp: No server is running for the site \S+; start one with 'ztp serve'.*\n\z", outcome.Errors);
    }
}
