using System.Text;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads <c>control-socket</c> and <c>loggers</c>.</summary>
internal static class ProcessReader
{
    // The size of sun_path, less its closing NUL.
    private const int LongestSocketPath = 107;

    public static ProcessSettings Read(MapReader map, ReadContext context)
    {
        var key = map.Spelled("control-sockets", "control-socket");
        var sockets = key == "control-sockets" ? map.Sections(key) : map.Node(key) is null ? [] : [map.Section(key)];
        return new()
        {
            ControlSockets = [.. sockets.Select(socket => ControlSocket(socket, context)).OfType<string>().Distinct()],
            Loggers = [.. map.Sections("loggers").Select(logger => Logger(logger, context))],
        };
    }

    private static string? ControlSocket(MapReader map, ReadContext context)
    {
        if (map.Choice("socket-type", "unix", "http", "https") is "http" or "https")
        {
            context.Problems.Warning(
                map.Place,
                "ignored-key",
                "An HTTP control socket is ignored: commands are taken on the admin listener.",
                "Set admin.listen in ztp.yaml.");
            return null;
        }

        // Kea 3.0 puts a bare name in its own run-time folder; ours is state/.
        var name = map.Require("socket-name", "control socket") ? map.Text("socket-name") : null;
        var path = name is null ? null : map.Parsed(
            "socket-name",
            $"a path of at most {LongestSocketPath} bytes",
            text =>
                KeaFile.FullPath(text.Contains('/', StringComparison.Ordinal) ? text : $"state/{text}", context.Source.Folder) is { } full
                && Encoding.UTF8.GetByteCount(full) <= LongestSocketPath ? full : null);
        map.Finish();
        return path;
    }

    private static LoggerSettings Logger(MapReader map, ReadContext context)
    {
        var logger = new LoggerSettings(
            (map.Require("name", "logger") ? map.Text("name") : null) ?? "",
            map.Choice("severity", "FATAL", "ERROR", "WARN", "INFO", "DEBUG", "NONE") ?? "INFO",
            (int)(map.Integer("debuglevel", 0, 99) ?? 0),
            [.. map.Sections(map.Spelled("output-options", "output_options")).Select(output => Output(output, context))]);
        map.Finish();
        return logger;
    }

    private static LogOutput Output(MapReader map, ReadContext context)
    {
        var target = map.Require("output", "log output") ? map.Text("output") : null;
        var isFile = target is not (null or "stdout" or "stderr" or "syslog")
            && !target.StartsWith("syslog:", StringComparison.Ordinal);
        var output = new LogOutput(
            (isFile ? context.Path(map, "output") : target) ?? "",
            map.Integer("maxsize", 0, long.MaxValue) ?? 10_240_000,
            (int)(map.Integer("maxver", 0, int.MaxValue - 1) ?? 1),
            map.Boolean("flush") ?? true,
            map.FilledText("pattern"));
        if (output.Target.StartsWith("syslog:", StringComparison.Ordinal) && output.SyslogFacility is null)
        {
            map.Problems.Warning(
                map.PlaceOf("output"),
                "wrong-value",
                $"{Printable.Quote(output.Target)} names no facility, so local0 is used.",
                "Write one such as syslog:daemon.");
            output = output with { Target = "syslog" };
        }

        map.Finish();
        return output;
    }
}
