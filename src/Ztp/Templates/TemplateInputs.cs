using System.Globalization;
using Fluid.Values;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>What the templates of one switch can see: its variables, and the files that they may include.</summary>
internal sealed class TemplateInputs(ProfileTree tree)
{
    private readonly Dictionary<string, Node> _variables = new(VariableNames.Comparer);

    public IReadOnlyDictionary<string, Node> Variables => _variables;

    /// <summary>A folder or file that an include needed, and that is being changed.</summary>
    public Layer? Settling { get; private set; }

    /// <summary>Makes a name exist without a value, so that a condition may test it.</summary>
    public void Declare(string name) => Set(name, (string?)null);

    public void Set(string name, string? value) =>
        Set(name, new ScalarNode(default, value ?? "", value is null ? ScalarKind.Null : ScalarKind.String));

    public void Set(string name, Node value) => _variables[name] = value;

    /// <summary>The file that an include names: beside the including file, else from profiles/.</summary>
    public SourceFile? Resolve(string name, string from) =>
        At(Path.Join(Path.GetDirectoryName(from), name)) ?? At(Path.Join(SiteLayout.Profiles, name));

    /// <summary>A number is one only if it prints as it was written: 007 and 25.10 stay as they are.</summary>
    public static FluidValue ValueOf(Node node) => node switch
    {
        MapNode map => new DictionaryValue(new FluidValueDictionaryFluidIndexable(
            map.Entries.ToDictionary(entry => entry.Key, entry => ValueOf(entry.Value)))),
        ListNode list => new ArrayValue([.. list.Items.Select(ValueOf)]),
        ScalarNode { Kind: ScalarKind.Null } => NilValue.Instance,
        ScalarNode { Kind: ScalarKind.Boolean } flag => BooleanValue.Create(flag.AsBoolean() == true),
        ScalarNode { Kind: ScalarKind.Number } number
            when number.AsInteger() is { } whole && whole.ToString(CultureInfo.InvariantCulture) == number.Text =>
                NumberValue.Create(whole),
        _ => new StringValue(((ScalarNode)node).Text),
    };

    private SourceFile? At(string path)
    {
        const string Root = $"/site/{SiteLayout.Profiles}/";
        if (path.Contains('\0') || Path.GetFullPath(path, "/site") is not { } full
            || !full.StartsWith(Root, StringComparison.Ordinal))
        {
            return null;
        }

        var wanted = full[Root.Length..];
        var part = tree.PartAt(wanted) ?? tree.PartAt(wanted + FileNames.TemplateSuffix);
        Settling ??= part?.Layer.IsSettling == true ? part.Layer : null;
        return part?.Layer.Files.FirstOrDefault(
            file => FileNames.Comparer.Equals(FileNames.Served(file.Path), FileNames.Served($"{SiteLayout.Profiles}/{wanted}")));
    }
}
