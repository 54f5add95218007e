using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>hooks-libraries</c>. Nothing is loaded: a library's file name switches on what is built in.</summary>
internal sealed class HookReader(ReadContext context)
{
    public bool Bootp { get; private set; }

    public PingCheck PingCheck { get; private set; } = new();

    public FlexId? FlexId { get; private set; }

    public List<FlexOption> FlexOptions { get; } = [];

    public List<string> Scripts { get; } = [];

    public ForensicLogSettings? ForensicLog { get; private set; }

    public static HookReader Read(MapReader global, ReadContext context)
    {
        var hooks = new HookReader(context);
        foreach (var map in global.Sections("hooks-libraries"))
        {
            var parameters = MapReader.Of(map.Node("parameters") ?? new MapNode(map.Place, []), "parameters", context.Problems);
            if (map.Require("library", "hook") && map.Scalar("library") is { } library)
            {
                hooks.Read(Path.GetFileName(library.Text), library.Place, parameters);
            }

            map.Finish();
        }

        return hooks;
    }

    private void Read(string file, Place place, MapReader parameters)
    {
        switch (file)
        {
            case "libdhcp_lease_cmds.so":
                context.Refuse(parameters, "binding variables", "Remove them.", "binding-variables");
                break;
            case "libdhcp_stat_cmds.so" or "libdhcp_host_cmds.so" or "libdhcp_class_cmds.so" or "libdhcp_subnet_cmds.so":
                break;
            case "libdhcp_bootp.so" when context.IsV4:
                Bootp = true;
                break;
            case "libdhcp_ping_check.so" when context.IsV4:
                context.Ignore(parameters, IgnoredBecause.TunesKea, "ping-channel-threads");
                PingCheck = SettingsReader.PingParameters(parameters, new(Enabled: true));
                break;
            case "libdhcp_flex_id.so":
                ReadFlexId(parameters);
                break;
            case "libdhcp_flex_option.so":
                FlexOptions.AddRange(parameters.Sections("options").SelectMany(rule => FlexOptionReader.Read(rule, context)));
                break;
            case "libdhcp_run_script.so":
                ReadScript(parameters);
                break;
            case "libdhcp_legal_log.so":
                ReadForensicLog(parameters);
                break;
            case "libdhcp_mysql.so" or "libdhcp_pgsql.so" or "libdhcp_perfmon.so":
                context.Problems.Warning(
                    place, "ignored-key", $"{file} is ignored: {IgnoredBecause.TunesKea}.", "It can be removed.");
                break;
            case "libdhcp_ha.so":
                context.Unsupported(
                    place,
                    file,
                    "Kea's high availability (HA) hook library",
                    "Run several nodes on one PostgreSQL database instead: see docs/cluster.md.");
                break;
            default:
                context.Unsupported(
                    place, file, FeatureOf(file), "Remove it; docs/dhcp-configuration.md lists the libraries that are built in.");
                break;
        }
    }

    private static string FeatureOf(string file) => file switch
    {
        "libdhcp_radius.so" or "libdhcp_host_cache.so" => "the RADIUS hook library",
        "libdhcp_mysql_cb.so" or "libdhcp_pgsql_cb.so" or "libdhcp_cb_cmds.so" => "the configuration back end",
        "libdhcp_ddns_tuning.so" => "dynamic DNS (DDNS)",
        _ => "that hook library",
    };

    private void ReadFlexId(MapReader map)
    {
        var replace = map.Boolean("replace-client-id") ?? false;
        if (map.Require("identifier-expression", "flex_id hook")
            && context.Expression(map, "identifier-expression", isTest: false) is { } expression)
        {
            FlexId = new(expression, replace);
        }

        context.Refuse(map, "leases that are found without their IAID", "Remove it.", "ignore-iaid");
        map.Finish();
    }

    private void ReadScript(MapReader map)
    {
        if (map.Require("name", "run_script hook") && context.Path(map, "name") is { } path)
        {
            Scripts.Add(path);
            if (!File.Exists(path)
                || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) == 0)
            {
                context.Problems.Warning(
                    map.PlaceOf("name"),
                    "no-such-script",
                    $"{Printable.Quote(path)} is not a program on this machine.",
                    "Put it there and run chmod +x on it.");
            }
        }

        if (map.Boolean("sync") == true)
        {
            context.Ignore(map, "no reply ever waits for a script", "sync");
        }

        map.Finish();
    }

    private void ReadForensicLog(MapReader map)
    {
        ForensicLog = new(
            context.Path(map, "path"),
            map.Parsed(
                "base-name",
                "a file name with no '/'",
                text => text.Length > 0 && text.AsSpan().IndexOfAny('/', '\0') < 0 ? text : null));
        context.Ignore(
            map,
            "the audit log is one file a day, in one format",
            ["type", "name", "user", "password", "host", "port", "time-unit", "count", "prerotate", "postrotate", "timestamp-format",
                "request-parser-format", "response-parser-format"]);
        map.Finish();
    }
}
