using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Scripts;

/// <summary>A program that is run for events.</summary>
/// <param name="Path">A full path.</param>
public sealed record ScriptHook(string Path, IReadOnlySet<string> Points, TimeSpan Timeout)
{
    internal const int DefaultSeconds = 30;

    private const int MaxSeconds = 3600;

    /// <summary>
    /// Reads <c>scripts</c> in ztp.yaml: each is a path, or a map with <c>path</c>, <c>events</c> and <c>timeout</c>.
    /// </summary>
    public static IReadOnlyList<ScriptHook> ReadAll(MapReader root, string site) =>
    [
        .. root.List("scripts")
            .Select(item => item is ScalarNode ? new MapNode(item.Place, [new("path", item.Place, item)]) : item)
            .Select(item => Read(MapReader.Of(item, "An item of scripts", root.Problems), site))
            .OfType<ScriptHook>(),
    ];

    private static ScriptHook? Read(MapReader map, string site)
    {
        var path = map.Parsed(
            "path",
            "a path",
            text => text.Contains('\0', StringComparison.Ordinal) ? null : System.IO.Path.GetFullPath(text, site));
        var (events, seconds) = (map.Scalars("events"), map.Integer("timeout", 1, MaxSeconds) ?? DefaultSeconds);
        map.RejectUnknownKeys();
        foreach (var unknown in events.Where(name => !HookPoints.All.Contains(name.Text)))
        {
            var fix = Spelling.Nearest(unknown.Text, HookPoints.All) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"Choose from {string.Join(", ", HookPoints.All)}.";
            map.Problems.Error(unknown.Place, "wrong-value", $"No event is named {unknown.Describe()}.", fix);
        }

        if (map.Node("path") is null)
        {
            map.Problems.Error(map.Place, "missing-key", "This script has no 'path'.", "Add it.");
        }
        else if (path is not null && !File.Exists(path))
        {
            map.Problems.Warning(
                map.PlaceOf("path"),
                "no-such-script",
                $"There is no file {Printable.Quote(path)}.",
                "Put it there and run chmod +x on it.");
        }

        return path is null ? null : new(path, (events.Count == 0 ? HookPoints.All : events.Select(name => name.Text))
            .ToHashSet(), TimeSpan.FromSeconds(seconds));
    }
}
