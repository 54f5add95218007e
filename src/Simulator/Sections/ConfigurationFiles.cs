using System.Text;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace ZtpAppliance.Simulator.Sections;

/// <summary>What applying a file does, as far as ZTP can tell.</summary>
internal sealed record Effect(string? Hostname, bool Saves = false, bool Reboots = false);

/// <summary>Checks the form of the files that a switch applies. It does not know which settings NVOS has.</summary>
internal static class ConfigurationFiles
{
    public static Effect Startup(byte[] bytes)
    {
        var yaml = new YamlStream();
        try
        {
            yaml.Load(new StringReader(Text(bytes)));
        }
        catch (Exception e) when (e is YamlException or ArgumentException or InvalidOperationException)
        {
            throw new StepException($"the file is not YAML: {e.Message}");
        }

        var items = yaml.Documents is [{ RootNode: YamlSequenceNode list }] ? list.Children : [];
        List<YamlNode> settings = [.. items.Select(item => Child(item, "set")).OfType<YamlNode>()];
        return settings.Count == 0
            ? throw new StepException("the file is not a list with a 'set' item")
            : new(settings.Select(set => Child(Child(set, "system"), "hostname")).OfType<YamlScalarNode>().LastOrDefault()?.Value);
    }

    public static Effect Commands(byte[] bytes)
    {
        var effect = new Effect(null);
        foreach (var line in Text(bytes).Split('\n'))
        {
            var words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            effect = words switch
            {
                _ when line.Contains('\r') => throw new StepException("the file has Windows line ends"),
                ["nv", "set", "system", "hostname", var hostname] => effect with { Hostname = hostname },
                ["nv", "config", "save", ..] => effect with { Saves = true },
                ["nv", "action", "reboot", ..] when !words.Contains("force") => throw new StepException($"'{line}' asks a question"),
                ["nv", "action", "reboot", ..] or ["reboot", ..] or ["sudo", "reboot", ..] => effect with { Reboots = true },
                _ => effect,
            };
        }

        return effect;
    }

    public static void CheckScript(string name, byte[] bytes)
    {
        var firstLine = Text(bytes).Split('\n', 2)[0];
        if (!name.EndsWith(".sh", StringComparison.Ordinal) || firstLine is not ['#', '!', .., not '\r'])
        {
            throw new StepException("a script needs a name that ends in .sh, a first line that starts with #!, and Unix line ends");
        }
    }

    private static string Text(byte[] bytes) =>
        System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble)
            ? Encoding.UTF8.GetString(bytes)
            : throw new StepException("the file is not UTF-8 without a byte order mark");

    private static YamlNode? Child(YamlNode? node, string key) =>
        node is YamlMappingNode map && map.Children.TryGetValue(key, out var child) ? child : null;
}
