using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Tests.Configuration;

/// <summary>The outcome of reading a configuration.</summary>
internal sealed record Loaded(DhcpConfiguration? Configuration, ProblemList Problems)
{
    private static readonly ProvidedClasses Provided = new(["NVOS"], ["NVOS_PRODUCT_"]);

    public DhcpConfiguration Valid => Configuration ?? throw new InvalidOperationException(string.Join('\n', Problems));

    public Problem[] Errors => [.. Problems.Where(problem => problem.Severity == Severity.Error)];

    public static Loaded Yaml(Family family, string text)
    {
        var problems = new ProblemList();
        var node = YamlReader.Read(text, "ztp.yaml", problems) ?? throw new InvalidOperationException(problems[0].ToString());
        return new(ConfigurationLoader.Load(family, node, "/site", Provided, problems), problems);
    }

    public static Loaded File(Family family, string path, string? folder = null)
    {
        var problems = new ProblemList();
        var setting = new ScalarNode(new("ztp.yaml", 1), path);
        return new(ConfigurationLoader.Load(family, setting, folder ?? Path.GetDirectoryName(path)!, Provided, problems), problems);
    }
}
