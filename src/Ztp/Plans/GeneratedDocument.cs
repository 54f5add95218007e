using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>
/// The document that we write for a switch. Each kind of section has a fixed number, so a name means the same in every run.
/// </summary>
internal sealed class GeneratedDocument
{
    public const string PingSection = "05-connectivity-check";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly MapNode? _settings;
    private readonly List<Section> _sections = [];

    /// <summary>For each section that fetches from us, the path below the run's URL.</summary>
    private readonly Dictionary<string, string> _paths = [];

    public GeneratedDocument(
        LayerStack stack, ImageChoice image, IReadOnlyDictionary<string, PlannedFile> files, bool report, ProblemList problems)
    {
        _settings = stack.Sections;
        AddImage(image, stack.Strongest(settings => settings.Image)?.Place, problems);
        var hasStartup = files.ContainsKey(FileNames.Startup) || HasOwnUrl(Settings(DocumentGrammar.StartupFile));
        var hasCommands = files.ContainsKey(FileNames.Commands) || HasOwnUrl(Settings(DocumentGrammar.CommandsList));

        // Saving ends ZTP for later boots, so only the last configuration section does it.
        AddFile("02-startup-file", FileNames.Startup, files, problems, Flag("clear-config", true), Flag("save-config", !hasCommands));
        AddFile("03-commands-list", FileNames.Commands, files, problems, Flag("clear-config", !hasStartup),
            Flag("save-config", true));
        AddFile("04-provisioning-script", FileNames.Script, files, problems);
        AddConnectivityCheck(stack.Strongest(settings => settings.Ping)?.Value ?? []);
        if (report)
        {
            // A failed section can cost the switch its configuration, and older releases do not know this kind at all.
            _sections.Add(new(Delivery.ReportSection, default, Map(Flag("ignore-result", true))));
            _paths[Delivery.ReportSection] = Delivery.ReportName;
        }

        DocumentRules.CheckWipes(_sections, problems);
    }

    public IReadOnlyList<Section> Sections => _sections;

    /// <summary>The switch's own files that a section fetches.</summary>
    public IEnumerable<string> Fetches => _paths.Values.Where(FileNames.IsSpecial);

    public static byte[] Serialise(JsonNode? document) => Encoding.UTF8.GetBytes(document!.ToJsonString(Readable) + "\n");

    public ReadOnlyMemory<byte> Write(string runUrl)
    {
        var root = Settings(DocumentGrammar.Root)?.ToJson()!.AsObject() ?? [];
        foreach (var section in _sections)
        {
            var parameters = root[section.Name] = section.Parameters.ToJson()!;
            if (_paths.TryGetValue(section.Name, out var path))
            {
                SetUrl((section.Kind == DocumentGrammar.Image ? parameters["install"]! : parameters).AsObject(), $"{runUrl}/{path}");
            }
        }

        return Serialise(new JsonObject { [DocumentGrammar.Root] = root });
    }

    private void AddImage(ImageChoice image, Place? named, ProblemList problems)
    {
        const string Name = "01-image";
        var settings = Settings(DocumentGrammar.Image);
        var hasOwnUrl = HasOwnUrl(settings?["install"] as MapNode);
        if (hasOwnUrl && image.Kind != ImageChoiceKind.None)
        {
            problems.Error(settings!["install"]!.Place, "two-sources", $"The image is named both here and at {named}.",
                "Keep one of them.");
        }
        else if (image.Download is { } local)
        {
            Add(Name, Nested("install", Map()));
            _paths[Name] = $"{SiteLayout.Images}/{Uri.EscapeDataString(local.Name)}";
        }
        else if (image.Url is not null)
        {
            Node url = new ScalarNode(named!.Value, image.Url);
            var hasOptions = (settings?["install"] as MapNode)?["url"] is MapNode;
            Add(Name, Nested("install", Map(Nested("url", hasOptions ? Map(Nested("source", url)) : url))));
        }
        else if (hasOwnUrl)
        {
            Add(Name);
        }
        else if (ParameterRules.Flag(settings?["uninstall"]) == true)
        {
            _sections.Add(new(Name, settings!.Place, Map([.. settings.Entries.Where(entry => entry.Key != "install")])));
        }
    }

    private void AddFile(string name, string fileName, IReadOnlyDictionary<string, PlannedFile> files, ProblemList problems,
        params MapEntry[] defaults)
    {
        var settings = Settings(DocumentGrammar.KindOf(name));
        var file = files.GetValueOrDefault(fileName);
        if (file is not null && HasOwnUrl(settings))
        {
            problems.Error(settings!.Place, "two-sources", $"This section is given a URL, so {file.Place} would not be used.",
                "Keep one of them.");
        }
        else if (file is not null)
        {
            _paths[name] = fileName;
        }

        if (file is not null || HasOwnUrl(settings))
        {
            Add(name, defaults);
        }
    }

    private void AddConnectivityCheck(string[] hosts)
    {
        var settings = Settings(DocumentGrammar.ConnectivityCheck);
        if (hosts.Length > 0 || (settings?["ping-hosts"] ?? settings?["ping6-hosts"]) is not null)
        {
            var lists = hosts.GroupBy(host => host.Contains(':') ? "ping6-hosts" : "ping-hosts").Select(
                list => Nested(list.Key, new ListNode(default, [.. list.Select(host => new ScalarNode(default, host))])));
            Add(PingSection, [.. lists, Flag("ignore-result", true)]);
        }
    }

    private void Add(string name, params MapEntry[] defaults)
    {
        var parameters = LayerStack.Merge(Map(defaults), Settings(DocumentGrammar.KindOf(name)))!;
        _sections.Add(new(name, parameters.Place, parameters));
    }

    private MapNode? Settings(string kind) => _settings?[kind] as MapNode;

    private static void SetUrl(JsonObject holder, string url)
    {
        if (holder["url"] is JsonObject options)
        {
            options.Insert(0, "source", url);
        }
        else
        {
            holder.Insert(0, "url", url);
        }
    }

    private static bool HasOwnUrl(MapNode? holder) =>
        holder?["dynamic-url"] is not null || (holder?["url"] is MapNode url ? url["source"] : holder?["url"]) is not null;

    private static MapNode Map(params MapEntry[] entries) => new(default, entries);

    private static MapEntry Nested(string name, Node value) => new(name, default, value);

    private static MapEntry Flag(string name, bool value) =>
        Nested(name, new ScalarNode(default, value ? "true" : "false", ScalarKind.Boolean));
}
