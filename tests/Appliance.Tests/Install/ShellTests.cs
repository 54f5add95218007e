using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Shell;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Install;

public sealed class ShellTests
{
    [Theory]
    [InlineData("sim", "simulate")]
    [InlineData("compl", "completion")]
    [InlineData("completion ", "bash fish zsh")]
    [InlineData("demo --s", "--site --stay")]
    [InlineData("demo --site ", "")]
    public void A_word_completes_to_what_may_stand_there(string line, string expected) =>
        Assert.Equal(expected, string.Join(' ', Completion.Of(Cli.Root(), line.Split(' ')).Select(item => item.Split('\t')[0]).Order()));

    [Theory]
    [InlineData("bash", "source <(ztp completion bash); COMP_WORDS=(ztp demo --no); COMP_CWORD=2; _ztp ztp; echo $COMPREPLY")]
    [InlineData("fish", "ztp completion fish | source; complete --do-complete 'ztp demo --no'")]
    [InlineData("zsh", """
        zmodload zsh/zpty
        zpty shell zsh -f
        zpty -w shell 'autoload compinit; compinit -uD; source <(ztp completion zsh)'
        zpty -w shell $'ztp demo --no\t\C-aecho RESULT$((1+1)) '
        zpty -r shell line '*RESULT2*'$'\n'
        print -r -- ${line##*RESULT2}
        """)]
    public async Task Each_shell_completes_with_its_script(string shell, string script)
    {
        using var home = new TempFolder();
        var outcome = await Child.Run(
            "env", $"HOME={home.Path}", "EDITOR=", "VISUAL=", "TERM=xterm",
            $"PATH={AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}", shell, "-c", script);
        Assert.Contains("--no-browser", outcome.Checked());
    }

    [Fact]
    public async Task The_man_page_renders_cleanly_and_has_every_command_and_option()
    {
        using var groff = new Child(
            ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=500n"], input: (await Child.Run(TestAppliance.Program, "man")).Checked());
        var page = await groff.Finish();
        Assert.Equal("", page.Errors);
        Assert.All(CommandTree.Visible(Cli.Root()), command =>
        {
            Assert.Contains($"ztp {command.Name}", page.Output);
            Assert.All(CommandTree.Options(command), option => Assert.Contains(option.Name, page.Output));
        });
    }
}
