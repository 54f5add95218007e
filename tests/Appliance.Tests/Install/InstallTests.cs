using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Install;

public sealed class InstallTests(Release release) : IClassFixture<Release>
{
    private const string WriteProfile = """
        umask 077
        mkdir profiles/MT1234X56789
        echo '- set: {system: {hostname: leaf-01}}' > profiles/MT1234X56789/startup.yaml
        """;

    private string Unpack => $"mkdir -p /opt/unpacked && tar -C /opt/unpacked --strip-components=1 -xf {release.Tarball}";

    [Fact]
    public async Task An_install_from_a_clone_provisions_a_rack_and_leaves_the_clone_untouched()
    {
        Assert.Equal("", (await Child.Run("git", "-C", release.Clone, "status", "--porcelain", "--ignored")).Checked());
        Assert.True(File.Exists(Path.Combine(release.Site, "ztp.yaml")));
        Assert.Contains("provisioned", (await Child.Run(Path.Combine(release.Prefix, "bin/ztp"), "demo")).Checked());
        (await Child.Run("env", "-C", release.Packages, "sha256sum", "--check", "SHA256SUMS")).Checked();
    }

    [Fact]
    public async Task The_tarball_installs_serves_without_root_upgrades_and_uninstalls()
    {
        await using var machine = await Machine.Create();
        await machine.Run(Unpack);
        var server = machine.Start("exec /opt/unpacked/install.sh --interface eth1 --prefix /opt/ztp --site /srv/site");
        await server.WaitForText(" is serving ");
        var process = File.ReadAllText($"/proc/{server.Id}/status");
        Assert.Matches($"Uid:(\t{(await machine.Run("id -u ztp")).Trim()}){{4}}", process);

        // Bits 10, 13 and 28: NET_BIND_SERVICE, NET_RAW and LEASE.
        Assert.Contains("CapEff:\t0000000010002400\nCapBnd:\t0000000010002400", process);
        Assert.Equal("", await machine.Run("systemd-analyze verify --man=no /opt/ztp/lib/systemd/system/ztp.service 2>&1"));

        await machine.RunAsOperator($"cd /srv/site\n{WriteProfile}");
        Assert.Contains("leaf-01", await machine.Provision("MT1234X56789"));
        Assert.Contains("provisioned", await machine.RunAsOperator("/opt/ztp/bin/ztp status --site /srv/site"));
        await machine.RunAsOperator("test ! -r /srv/site/state/admin.token -a ! -w /srv/site/ztp.yaml");

        await server.Signal("TERM");
        (await server.Finish()).Checked();
        var settings = await machine.Run("echo '# mine' >> /srv/site/ztp.yaml; cat /srv/site/ztp.yaml");
        server = machine.Start("exec /opt/unpacked/install.sh --no-dhcp --prefix /opt/ztp");
        await server.WaitForText(" is serving /srv/site");
        Assert.Contains("provisioned", await machine.RunAsOperator("/opt/ztp/bin/ztp status --site /srv/site"));

        await machine.Run("/opt/unpacked/install.sh --uninstall --prefix /opt/ztp");
        Assert.Equal("", await machine.Run("find /opt/ztp ! -type d"));
        Assert.Equal(settings, await machine.Run("test -f /srv/site/profiles/MT1234X56789/startup.yaml; cat /srv/site/ztp.yaml"));
    }

    [Fact]
    public async Task With_systemd_the_service_is_enabled_and_started_and_later_stopped()
    {
        await using var machine = await Machine.Create();
        var calls = await machine.Run($"""
            {Unpack}
            mkdir -p /run/systemd/system
            printf '#!/bin/sh\necho "$*" >> /run/calls\n' > /usr/local/sbin/systemctl
            chmod +x /usr/local/sbin/systemctl
            /opt/unpacked/install.sh --interface eth1 --pool 198.51.100.50-198.51.100.60 >&2
            grep -q 198.51.100.50 /srv/ztp/ztp.yaml
            /opt/unpacked/install.sh --uninstall >&2
            cat /run/calls
            """);
        Assert.Equal(
            "daemon-reload\nenable --quiet /usr/local/lib/systemd/system/ztp.service\nrestart ztp.service\n"
            + "disable --quiet --now ztp.service\ndaemon-reload\n",
            calls);
    }

    [Fact]
    public async Task The_debian_package_provisions_a_switch_and_a_purge_keeps_the_site()
    {
        await using var machine = await Machine.Create();
        await machine.Run($"""
            dpkg --path-include='/usr/share/*' --install {release.Deb}
            ztp init --site /srv/ztp --interface eth1
            usermod -aG ztp ztp-operator
            """);
        Assert.Equal("", await machine.Run("systemd-analyze verify --man=no /usr/lib/systemd/system/ztp.service 2>&1"));
        Assert.Contains("ztp simulate", await machine.Run("zcat /usr/share/man/man1/ztp.1.gz"));
        await machine.RunAsOperator($"cd /srv/ztp\n{WriteProfile}");
        await machine.Start("""
            exec setpriv --reuid=ztp --regid=ztp --init-groups --{inh,ambient}-caps=+net_bind_service,+net_raw,+lease \
              $(sed -n 's/^ExecStart=//p' /usr/lib/systemd/system/ztp.service)
            """).WaitForText(" is serving ");
        Assert.Contains("leaf-01", await machine.Provision("MT1234X56789"));
        await machine.Run("dpkg --purge ztp; test ! -e /usr/lib/ztp -a -f /srv/ztp/profiles/MT1234X56789/startup.yaml");
    }

    [Theory]
    [InlineData("--interface eth9", 1, "there is no interface 'eth9'. This machine has lo")]
    [InlineData("--interface eth1 --no-dhcp", 2, "not both")]
    [InlineData("--interface eth1 --pool 1-2", 2, "1-2")]
    [InlineData("--pool=198.51.100.5-198.51.100.9", 2, "--pool needs --interface")]
    [InlineData("--site", 2, "--site needs a value")]
    [InlineData("--site '/srv/100%'", 1, "the service cannot use")]
    [InlineData("--uninstall", 1, "nothing is installed")]
    [InlineData("--force", 2, "there is no option '--force'")]
    public async Task A_mistake_is_explained_and_installs_nothing(string flags, int status, string message)
    {
        await using var machine = await Machine.Create();
        var outcome = await machine.Start($"{Unpack}; /opt/unpacked/install.sh --prefix /srv/prefix {flags}").Finish();
        Assert.Contains(message, outcome.Errors);
        Assert.Equal((status, ""), (outcome.ExitCode, await machine.Run("ls /srv")));
    }
}
