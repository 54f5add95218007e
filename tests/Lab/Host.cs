using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Lab;

/// <summary>A network namespace with no route out: one machine of a test's network. Needs root.</summary>
public sealed partial class Host : IAsyncDisposable
{
    private const int NetworkNamespace = 0x40000000;

    private readonly List<Child> _children = [];

    private Host()
    {
    }

    public string Name { get; } = $"ztp-{Guid.NewGuid():N}"[..16];

    public static async Task<Host> Create()
    {
        var host = new Host();
        (await Child.Run("ip", "netns", "add", host.Name)).Checked();
        await host.Ip("link set lo up");

        // Duplicate address detection would keep every IPv6 address unusable for a second or two.
        (await host.Run("sysctl", "-qw", "net.ipv6.conf.default.accept_dad=0", "net.ipv6.conf.all.accept_dad=0")).Checked();
        return host;
    }

    /// <summary>Runs <c>ip</c> here with arguments that hold no spaces, and gives its output.</summary>
    public async Task<string> Ip(string arguments) => (await Child.Run(["ip", "-n", Name, .. arguments.Split(' ')])).Checked();

    /// <summary>Joins two hosts with a veth pair and brings both ends up.</summary>
    public async Task Cable(string port, Host peer, string peerPort)
    {
        await Ip($"link add name {port} type veth peer name {peerPort} netns {peer.Name}");
        await Ip($"link set dev {port} up");
        await peer.Ip($"link set dev {peerPort} up");
    }

    /// <summary>The command line that runs a command here.</summary>
    public string[] Command(params string[] command) => ["ip", "netns", "exec", Name, .. command];

    public Task<Outcome> Run(params string[] command) => Child.Run(Command(command));

    /// <summary>Starts a program that is killed with the host.</summary>
    public Child Start(string[] command, IReadOnlyDictionary<string, string>? environment = null)
    {
        var child = new Child(Command(command), environment);
        _children.Add(child);
        return child;
    }

    /// <summary>Calls a function on a thread inside the namespace. Sockets that it opens stay there.</summary>
    public Task<T> Inside<T>(Func<T> function) => Task.Factory.StartNew(
        () =>
        {
            using var handle = File.OpenHandle($"/run/netns/{Name}");
            using var home = File.OpenHandle("/proc/thread-self/ns/net");
            Enter(handle);
            try
            {
                return function();
            }
            finally
            {
                Enter(home);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    public async ValueTask DisposeAsync()
    {
        _children.ForEach(child => child.Dispose());
        (await Child.Run("ip", "netns", "delete", Name)).Checked();
    }

    private static void Enter(SafeFileHandle networkNamespace)
    {
        if (SetNamespace(networkNamespace, NetworkNamespace) != 0)
        {
            throw new Win32Exception();
        }
    }

    [LibraryImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static partial int SetNamespace(SafeFileHandle handle, int kind);
}
