using System.Text;
using System.Text.Json.Nodes;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Rig;

/// <param name="Status">The HTTP status; for TFTP, 200 or curl's exit code.</param>
internal sealed record Fetched(int Status, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);
}

/// <summary>A switch played by the programs that NVOS itself uses, ISC dhclient and curl, in a namespace.</summary>
internal sealed class TestSwitch(Host host, string folder, string serial)
{
    public const string Product = "Q3400_RA";

    private readonly Dictionary<string, Child> _clients = [];

    public Host Host => host;

    public string Serial => serial;

    public string Version { get; set; } = "nvos-25.02.1000";

    /// <summary>Makes a switch whose ports eth0, eth1 and so on are cabled to a bridge, in the appliance's namespace or another.</summary>
    public static async Task<TestSwitch> Rack(
        TestAppliance appliance, string serial, string bridge = "lan", int ports = 1, Host? uplink = null)
    {
        var host = await appliance.AddHost();
        uplink ??= appliance.Host;
        for (var port = 0; port < ports; port++)
        {
            var peer = $"{host.Name[^10..]}-{port}";
            await host.Cable($"eth{port}", uplink, peer);
            await uplink.Ip($"link set dev {peer} master {bridge}");
        }

        return new(host, Directory.CreateDirectory(appliance.Site[$".{host.Name}"]).FullName, serial);
    }

    /// <summary>The URL of the document, as NVOS builds it from what DHCP gave.</summary>
    public static string DocumentUrl(IReadOnlyDictionary<string, string> lease) =>
        lease.GetValueOrDefault("dhcp6_bootfile_url")
        ?? (lease["bootfile_name"] is var file && file.Contains("://", StringComparison.Ordinal)
            ? file : $"tftp://{lease["tftp_server_name"]}/{file}");

    /// <summary>The URL of each section that has one, in the order in which a switch runs them.</summary>
    public static OrderedDictionary<string, string> UrlsIn(Fetched document) => new(
        from section in JsonNode.Parse(document.Bytes)!["ztp"]!.AsObject()
        where section.Value is JsonObject
        let url = (string?)(section.Value!["install"] ?? section.Value)["url"]
        where url is not null
        orderby section.Key
        select KeyValuePair.Create(section.Key.Split('-', 2)[1], url));

    /// <summary>Runs dhclient from nothing, as after a power cycle, and gives its variables without their <c>new_</c>.</summary>
    /// <param name="inZtp">Whether it sends the marks of ZTP.</param>
    public async Task<IReadOnlyDictionary<string, string>> Lease(string port = "eth0", int family = 4, bool inZtp = true)
    {
        var bound = await StartClient(port, family, inZtp);
        await Eventually.True(() => File.Exists(bound), () => $"a lease:\n{_clients[$"{port}-{family}"].Printed}");
        return (await File.ReadAllLinesAsync(bound))
            .Where(line => line.StartsWith("new_", StringComparison.Ordinal))
            .Select(line => line[4..].Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
    }

    /// <summary>Starts dhclient, and gives the path of the file that appears once it is bound.</summary>
    public async Task<string> StartClient(string port = "eth0", int family = 4, bool inZtp = true)
    {
        var name = $"{port}-{family}";
        if (_clients.Remove(name, out var old))
        {
            await old.Signal("KILL");
            await old.Finish();
        }

        await host.Ip($"-{family} address flush dev {port} scope global");
        var run = Directory.CreateDirectory(Path.Combine(folder, $"{name}-{Guid.NewGuid():N}")).FullName;
        var marks = $"""
            send dhcp-client-identifier "NVOS##{Product}##{serial}";
            send user-class "NVOS-ZTP";
            send dhcp6.user-class "NVOS-ZTP";
            """;
        await File.WriteAllTextAsync($"{run}/conf", $"""
            option user-class code 77 = text;
            option dhcp6.user-class code 15 = text;
            option script-url code 239 = text;
            {(inZtp ? marks : "")}
            send host-name "nvos";
            request subnet-mask, routers, host-name, log-servers, tftp-server-name, bootfile-name, script-url, dhcp6.bootfile-url;
            initial-interval 1;
            backoff-cutoff 2;
            """);

        // The stock script would rewrite this machine's resolv.conf.
        await File.WriteAllTextAsync($"{run}/script", $"""
            #!/bin/sh
            case $reason in
              BOUND)
                ip address add "$new_ip_address/$new_subnet_mask" dev "$interface"
                [ -z "$new_routers" ] || ip route replace default via "$new_routers" ;;
              BOUND6) ip address add "$new_ip6_address/$new_ip6_prefixlen" dev "$interface" ;;
              *) exit 0 ;;
            esac
            env > {run}/new && mv {run}/new {run}/bound
            """);

        // A copy, because AppArmor lets the installed program read no files but its usual ones.
        (
            await Child.Run("sh", "-c", $"cp \"$(command -v dhclient)\" {run}/dhclient && chmod +x {run}/script && touch {run}/leases")).Checked();
        _clients[name] = host.Start(
        [
            $"{run}/dhclient", $"-{family}", .. family == 6 ? ["-D", "LL"] : Array.Empty<string>(), "-d",
            "-cf", $"{run}/conf", "-sf", $"{run}/script", "-lf", $"{run}/leases", "-pf", $"{run}/pid", port,
        ]);
        return $"{run}/bound";
    }

    public async Task<Fetched> Fetch(string url, params string[] flags)
    {
        var file = Path.Combine(folder, $"{Guid.NewGuid():N}.download");
        var outcome = await host.Run(
        [
            "curl", "--silent", "--globoff", "--noproxy", "*", "--max-time", "60", "--output", file, "--write-out", "%{http_code}",
            "--user-agent", "NVOS-ZTP/0.1", "--header", $"PRODUCT-NAME: {Product}", "--header", $"SERIAL-NUMBER: {serial}",
            "--header", "BASE-MAC-ADDRESS: 12:34:56:AB:CD:EF", "--header", $"NVOS-VERSION: {Version}", .. flags, url,
        ]);
        var status = outcome.ExitCode != 0 ? outcome.ExitCode
            : url.StartsWith("tftp:", StringComparison.Ordinal) ? 200 : int.Parse(outcome.Output, null);
        return new(status, File.Exists(file) ? await File.ReadAllBytesAsync(file) : []);
    }

    /// <summary>Asks for a URL until it is there, as a switch does for its document.</summary>
    public async Task<Fetched> FetchWhenThere(string url)
    {
        Fetched? last = null;
        await Eventually.True(async () => (last = await Fetch(url)).Status == 200, () => $"{url}: {last?.Status} {last?.Text}");
        return last!;
    }

    /// <summary>Runs a downloaded script with the real sh, and an <c>nv</c> that prints this text.</summary>
    public async Task<Outcome> RunScript(Fetched script, string nvOutput, int nvExitCode = 0)
    {
        var bin = Directory.CreateDirectory(Path.Combine(folder, $"{Guid.NewGuid():N}")).FullName;
        await File.WriteAllBytesAsync($"{bin}/script.sh", script.Bytes);
        await File.WriteAllTextAsync($"{bin}/output", nvOutput);
        await File.WriteAllTextAsync(
            $"{bin}/nv.txt", $"#!/bin/sh\n[ \"$*\" = 'show system ztp' ] || exit 64\ncat {bin}/output\nexit {nvExitCode}\n");
        return await host.Run("sh", "-c", $"install {bin}/nv.txt {bin}/nv && PATH={bin}:$PATH sh {bin}/script.sh");
    }
}
