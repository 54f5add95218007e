using System.Text.RegularExpressions;

namespace ZtpAppliance.Ztp.Lint;

internal enum ParameterType
{
    Text,
    Boolean,
    Number,
    Hosts,
    Url,
    DynamicUrl,
    Install,
}

/// <summary>The sections of a ZTP document and their parameters, as NVIDIA's manuals give them.</summary>
internal static partial class DocumentGrammar
{
    public const string Root = "ztp";
    public const string Image = "image";
    public const string StartupFile = "startup-file";
    public const string CommandsList = "commands-list";
    public const string Script = "provisioning-script";
    public const string ConnectivityCheck = "connectivity-check";

    private static readonly Dictionary<string, ParameterType> Common = new()
    {
        ["description"] = ParameterType.Text,
        ["ignore-result"] = ParameterType.Boolean,
        ["halt-on-failure"] = ParameterType.Boolean,
        ["restart-ztp-on-failure"] = ParameterType.Boolean,
    };

    private static readonly Dictionary<string, ParameterType> Download = new(Common)
    {
        ["url"] = ParameterType.Url,
        ["dynamic-url"] = ParameterType.DynamicUrl,
    };

    private static readonly Dictionary<string, ParameterType> Configuration = new(Download)
    {
        ["clear-config"] = ParameterType.Boolean,
        ["save-config"] = ParameterType.Boolean,
    };

    /// <summary>The parameters of the <c>ztp</c> object itself.</summary>
    public static IReadOnlyDictionary<string, ParameterType> RootParameters { get; } = new Dictionary<string, ParameterType>(Common)
    {
        ["restart-ztp-no-config"] = ParameterType.Boolean,
    };

    public static IReadOnlyDictionary<string, ParameterType> InstallParameters { get; } = new Dictionary<string, ParameterType>
    {
        ["url"] = ParameterType.Url,
        ["dynamic-url"] = ParameterType.DynamicUrl,
        ["skip-reboot"] = ParameterType.Boolean,
    };

    public static IReadOnlyDictionary<string, Dictionary<string, ParameterType>> Sections { get; } =
        new Dictionary<string, Dictionary<string, ParameterType>>
        {
            [Image] = new(Common) { ["install"] = ParameterType.Install, ["uninstall"] = ParameterType.Boolean },
            [StartupFile] = Configuration,
            [CommandsList] = Configuration,
            [Script] = new(Download) { ["timeout"] = ParameterType.Number },
            [ConnectivityCheck] = new(Common)
            {
                ["ping-hosts"] = ParameterType.Hosts,
                ["ping6-hosts"] = ParameterType.Hosts,
                ["retry-interval"] = ParameterType.Number,
                ["retry-count"] = ParameterType.Number,
                ["ping-count"] = ParameterType.Number,
                ["deadline"] = ParameterType.Number,
                ["timeout"] = ParameterType.Number,
            },
            ["nmx-commands-list"] = Download,
        };

    /// <summary>A section's kind is its name less one leading <c>digits-</c>.</summary>
    public static string KindOf(string name) => Prefix().Replace(name, "");

    public static bool IsSectionName(string name) => Sections.ContainsKey(KindOf(name));

    [GeneratedRegex(@"\A[0-9]+-")]
    private static partial Regex Prefix();
}
