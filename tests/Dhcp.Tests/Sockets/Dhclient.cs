using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Dhcp.Tests.Sockets;

/// <summary>ISC's client, with a script that sets the address and prints what was learnt, and touches nothing else.</summary>
internal sealed class Dhclient : IDisposable
{
    private const string Settings = """
        option user-class code 77 = text;
        option dhcp6.user-class code 15 = text;
        send user-class "leaf";
        send dhcp6.user-class "leaf";
        request subnet-mask, routers, bootfile-name, dhcp6.bootfile-url;
        initial-interval 1;
        backoff-cutoff 2;
        timeout 300;
        """;

    private const string Script = """
        #!/bin/sh
        case $reason in
        BOUND) ip address add "$new_ip_address/$new_subnet_mask" dev "$interface" ;;
        BOUND6) ip address add "$new_ip6_address/128" dev "$interface" ;;
        esac
        echo "$reason $new_ip_address$new_ip6_address $new_dhcp_server_identifier $new_bootfile_name$new_dhcp6_bootfile_url" >&2
        """;

    private readonly TempFolder _folder = new();
    private readonly Child _child;

    public Dhclient(Host host, string port, Family family = Family.V4)
    {
        var script = _folder.Write("script", Script);
        File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        _child = new(host.Command(
            "dhclient", $"-{(int)family}", "-d", "-cf", _folder.Write("conf", Settings), "-sf", script,
            "-lf", _folder.Write("leases", ""), "-pf", _folder["pid"], port));
    }

    /// <summary>Waits for the script to print the reason, the address, the server id and the boot file.</summary>
    public Task Reports(string line) => _child.WaitForText(line);

    public void Dispose()
    {
        _child.Dispose();
        _folder.Dispose();
    }
}
