using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>
/// Shows, tests and replaces a family's whole configuration. Every edit ends here, and is checked as a file would be.
/// </summary>
internal sealed class ConfigurationOperations(RunningConfiguration running, AuditLog audit)
{
    public JsonObject Get(Family family) => KeaJson.Document(running.Of(family), masked: true);

    /// <summary>The running tree, in which every subnet has its id.</summary>
    public MapNode Tree(Family family) => running.Of(family).Source.Tree.Numbered(family, 1);

    /// <param name="document">With <c>Dhcp4</c> or <c>Dhcp6</c> at the top.</param>
    public void Test(Family family, MapNode document) => Read(running.Of(family), Unwrap(family, document));

    public Task Set(Family family, MapNode document, string who) =>
        Apply(family, _ => Unwrap(family, document), who, $"replaced the DHCPv{(int)family} configuration");

    /// <summary>Subnets keep their ids whatever moves, and a new one without an id gets the next after the highest.</summary>
    public Task Edit(Family family, Func<MapNode, MapNode> edit, string who, string what) => Apply(
        family,
        present =>
        {
            var edited = edit(present.Source.Tree.Numbered(family, 1));
            return edited.Numbered(family, edited.Subnets(family).Select(TreeEdits.IdOf).Append(0).Max() + 1);
        },
        who,
        what);

    /// <returns>The file's full path and its size.</returns>
    public async Task<(string Path, long Size)> Write(Family family, string? name, string who)
    {
        var written = await running.Write(family, name);
        audit.Admin(who, $"wrote the DHCPv{(int)family} configuration to {written.Path}");
        return written;
    }

    private static MapNode Unwrap(Family family, MapNode document)
    {
        // Kea 2.4 and later put a hash beside the configuration, and scripts send it back.
        ProblemList problems = [];
        var tree = ConfigurationLoader.Unwrap(family, document.Without("hash"), problems);
        return tree is null || problems.HasErrors ? throw Arguments.Invalid(problems) : tree;
    }

    private static DhcpConfiguration Read(DhcpConfiguration present, MapNode tree)
    {
        ProblemList problems = [];
        return ConfigurationLoader.Read(present.Family, present.Source with { Tree = tree }, problems)
            ?? throw Arguments.Invalid(problems);
    }

    private static IEnumerable<(string Use, string Path)> Paths(ProcessSettings process) =>
    [
        .. process.Scripts.Select(path => ("script", path)),
        .. process.ControlSockets.Select(path => ("control socket", path)),
        .. process.Loggers.SelectMany(logger => logger.Outputs).Where(output => Path.IsPathRooted(output.Target))
            .Select(output => ("log file", output.Target)),
        .. process.ForensicLog?.Folder is { } folder ? [("audit folder", folder)] : Array.Empty<(string, string)>(),
    ];

    private async Task Apply(Family family, Func<DhcpConfiguration, MapNode> tree, string who, string what)
    {
        await running.Edit(family, present =>
        {
            // Otherwise the admin token would be a way to run any program and to write any file.
            var edited = Read(present, tree(present));
            return Paths(edited.Process).Except(Paths(present.Process)).ToList() is [var (use, path), ..]
                ? throw ApiException.BadRequest(
                    $"A command cannot add the {use} {Printable.Quote(path)}. Put it in the configuration file.")
                : edited;
        });
        audit.Admin(who, what);
    }
}
