using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Kea;

/// <summary>Kea files in a test's site, for the appliance and for real Kea alike.</summary>
internal static class KeaSite
{
    public const string Subnet4 = "`subnet`: `192.0.2.0/24`, `pools`: [{`pool`: `192.0.2.10 - 192.0.2.20`}]";

    public const string Subnet6 = "`subnet`: `2001:db8::/64`, `pools`: [{`pool`: `2001:db8::100/120`}],"
        + " `pd-pools`: [{`prefix`: `3001::`, `prefix-len`: 48, `delegated-len`: 56}]";

    /// <summary>The libraries that give real Kea its lease commands, wherever this machine's architecture keeps them.</summary>
    public static string CommandHooks { get; } = string.Join(", ", Directory.GetDirectories("/usr/lib", "*-linux-gnu")
        .Select(folder => Path.Combine(folder, "kea/hooks"))
        .Where(Directory.Exists)
        .SelectMany(
            folder =>
                new[] { $"{{`library`: `{folder}/libdhcp_lease_cmds.so`}}", $"{{`library`: `{folder}/libdhcp_stat_cmds.so`}}" }));

    /// <summary>Writes NAME.conf, whose control socket is NAME.sock and whose lease file is NAME.csv.</summary>
    public static KeaControl WriteKeaFile(this TestAppliance appliance, string name, int family, string keys, string? hooks = null)
    {
        var site = appliance.Site;
        site.Write($"{name}.conf", KeaControl.Json($$"""
            # A file as Kea reads it.
            {`Dhcp{{family}}`: {
              `control-socket`: {`socket-type`: `unix`, `socket-name`: `{{site[$"{name}.sock"]}}`},
              `lease-database`: {`type`: `memfile`, `name`: `{{site[$"{name}.csv"]}}`, `lfc-interval`: 0, `password`: `hunter2`},
              `hooks-libraries`: [{{hooks ?? CommandHooks}}],
              {{(family == 6 ? "`server-id`: {`type`: `EN`, `enterprise-id`: 9, `identifier`: `0102`, `persist`: false}," : "")}}
              {{keys}}
            } }
            """));
        return new(site[$"{name}.sock"]);
    }

    /// <summary>Starts the appliance on one Kea file, kea.conf.</summary>
    public static async Task<KeaControl> ServeKeaFile(
        this TestAppliance appliance, string keys, int family = 4, string settings = "", string? hooks = null)
    {
        var control = appliance.WriteKeaFile("kea", family, keys, hooks);
        appliance.Configure($"dhcp{family}: kea.conf\n{settings}");
        await appliance.Serve();
        return control;
    }

    public static async Task<Child> StartRealKea(this TestAppliance appliance, string name, int family)
    {
        var site = appliance.Site;
        var kea = appliance.Host.Start(
            [$"kea-dhcp{family}", "-c", site[$"{name}.conf"]],
            new Dictionary<string, string> { ["KEA_PIDFILE_DIR"] = site.Path, ["KEA_LOCKFILE_DIR"] = site.Path });
        await kea.WaitForText($"DHCP{family}_STARTED");
        return kea;
    }

    /// <summary>Waits until a file in the site holds the text, and gives all of it.</summary>
    public static async Task<string> WaitForFile(this TestAppliance appliance, string folder, string pattern, string text)
    {
        var content = "";
        await Eventually.True(
            () => Directory.Exists(appliance.Site[folder])
                && (content = string.Concat(Directory.GetFiles(appliance.Site[folder], pattern).Order().Select(File.ReadAllText)))
                .Contains(text, StringComparison.Ordinal),
            () => $"'{text}' in {pattern}:\n{content}\n{appliance.Server.Printed}");
        return content;
    }
}
