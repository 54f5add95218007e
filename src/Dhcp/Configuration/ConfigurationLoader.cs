using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration.Reading;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>Makes a configuration of Kea's keys. Each method reports every problem, and gives null if any is an error.</summary>
public static partial class ConfigurationLoader
{
    /// <summary><c>Dhcp4</c> or <c>Dhcp6</c>.</summary>
    public static string RootKey(Family family) => $"Dhcp{(int)family}";

    /// <param name="setting">A map with Kea's keys, or the path of a Kea file.</param>
    /// <param name="folder">Where relative paths start.</param>
    /// <param name="filesRead">Gets the full path of each file that was tried, so that a broken one can be watched too.</param>
    public static DhcpConfiguration? Load(
        Family family,
        Node setting,
        string folder,
        ProvidedClasses provided,
        ProblemList problems,
        ICollection<string>? filesRead = null)
    {
        var errors = problems.ErrorCount;
        var file = new KeaFile(folder, problems);
        var tree = setting switch
        {
            ScalarNode { Kind: ScalarKind.String, Text: not "" } path =>
                file.Read(path) is { } document ? Unwrap(family, document, problems) : null,
            MapNode map when (map["Dhcp4"] ?? map["Dhcp6"]) is not null => Unwrap(family, map, problems),
            _ => MapReader.Of(setting, $"dhcp{(int)family}", problems).Map,
        };
        file.Paths.ForEach(path => filesRead?.Add(path));
        var configuration = tree is null ? null : Read(family, new(tree, file.Paths, folder, provided), problems);
        return problems.ErrorCount == errors ? configuration : null;
    }

    /// <summary>Reads a tree that is already in memory, such as an edited <see cref="DhcpConfiguration.Source"/>.</summary>
    public static DhcpConfiguration? Read(Family family, ConfigurationSource source, ProblemList problems)
    {
        var found = new ProblemList();
        var configuration = ServerReader.Read(new(family, source, found));
        problems.AddRange(found.OrderBy(problem => problem.Place.File, StringComparer.Ordinal).ThenBy(problem => problem.Place.Line));
        return found.HasErrors ? null : configuration;
    }

    /// <summary>Reads JSON or YAML that a program wrote, and that is therefore expected to be right.</summary>
    /// <exception cref="FormatException">It has errors.</exception>
    public static DhcpConfiguration Parse(Family family, string text, ProvidedClasses? provided = null)
    {
        var problems = new ProblemList();
        var name = RootKey(family);
        var node = JsonStart().IsMatch(text) ? JsonReader.Read(text, name, problems) : YamlReader.Read(text, name, problems);
        return (node is null ? null : Load(family, node, Environment.CurrentDirectory, provided ?? ProvidedClasses.None, problems))
            ?? throw new FormatException(string.Join('\n', problems.Where(problem => problem.Severity == Severity.Error)));
    }

    /// <summary>The contents of the family's key in a whole Kea document.</summary>
    public static MapNode? Unwrap(Family family, Node document, ProblemList problems)
    {
        var top = MapReader.Of(document, "The document", problems);
        var key = RootKey(family);
        if (top.Node(key) is null)
        {
            problems.Error(
                document.Place,
                "missing-key",
                $"There is no '{key}' at the top.",
                $"Write {{\"{key}\": {{...}}}}, or name the file of the other family.");
            return null;
        }

        var tree = top.Section(key).Map;
        if (top.Node("Logging") is MapNode logging)
        {
            problems.Warning(
                logging.Place, "old-key", "'Logging' is how Kea 1.6 and earlier set up logs.", $"Move 'loggers' into '{key}'.");
            tree = tree["loggers"] is null ? tree with { Entries = [.. tree.Entries, .. logging.Entries] } : tree;
        }

        top.Node("comment");
        top.RejectUnknownKeys();
        return tree;
    }

    /// <summary>Reads one reservation for a running configuration. It is not checked against the other reservations.</summary>
    /// <param name="subnet">Null for a global one.</param>
    public static Reservation? ReadReservation(DhcpConfiguration configuration, Subnet? subnet, MapNode source, ProblemList problems)
    {
        var errors = problems.ErrorCount;
        var context = new ReadContext(configuration, problems);
        var reservation = ReservationReader.Read(new(source, problems), subnet?.Id ?? Reservation.Global, subnet?.Prefix, context);
        return problems.ErrorCount == errors ? reservation : null;
    }

    [GeneratedRegex("""\A\s*\{\s*["/#]""")]
    private static partial Regex JsonStart();
}
