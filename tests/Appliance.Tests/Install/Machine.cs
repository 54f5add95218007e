using System.Runtime.InteropServices;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Install;

/// <summary>
/// This machine as an installer finds it, but with no .NET, no systemd and no route out, and with every write to the
/// system's folders thrown away afterwards. Its eth1 is cabled to a rack.
/// </summary>
internal sealed class Machine : IAsyncDisposable
{
    private const string Isolate = """
        mount --make-rprivate /
        mount -t tmpfs none /run
        for folder in /etc /usr /var /srv /opt; do
          mkdir -p "/run/upper$folder" "/run/work$folder"
          mount -t overlay -o "lowerdir=$folder,upperdir=/run/upper$folder,workdir=/run/work$folder" none "$folder"
        done
        mount -t tmpfs none /srv
        chmod 755 /srv
        mount -t tmpfs none "$0/../../.."
        useradd --no-create-home ztp-operator
        echo isolated
        exec sleep infinity
        """;

    private readonly Host _host;
    private readonly Host _rack;
    private readonly Child _keeper;

    private Machine(Host host, Host rack)
    {
        (_host, _rack) = (host, rack);
        _keeper = host.Start(["unshare", "--mount", "bash", "-euc", Isolate, RuntimeEnvironment.GetRuntimeDirectory()]);
    }

    public static async Task<Machine> Create()
    {
        var machine = new Machine(await Host.Create(), await Host.Create());
        try
        {
            await machine._host.Cable("eth1", machine._rack, "eth0");
            await machine._host.Ip("address add 198.51.100.1/24 dev eth1");
            await machine._keeper.WaitForText("isolated");
            return machine;
        }
        catch
        {
            await machine.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts a shell script as the operator's sudo would.</summary>
    public Child Start(string script) => _host.Start(
    [
        "nsenter", $"--target={_keeper.Id}", "--mount", "env", "-i", "SUDO_USER=ztp-operator",
        "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "bash", "-euc", script,
    ]);

    public async Task<string> Run(string script) => (await Start(script).Finish()).Checked();

    public Task<string> RunAsOperator(string script) => Run($"runuser -u ztp-operator -- bash -eu <<'END'\n{script}\nEND");

    /// <summary>Boots a switch in the rack, and gives the table that the simulator prints when it has succeeded.</summary>
    public async Task<string> Provision(string serial) =>
        (await _rack.Run(Rig.TestAppliance.Program, "simulate", "--interface", "eth0", "--serial", serial, "--timeout", "80")).Checked();

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        await _rack.DisposeAsync();
    }
}
