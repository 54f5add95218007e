using System.Text;
using System.Text.Json.Nodes;
using ZtpAppliance.Documents;
using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Sites;

/// <summary>A site in a scratch folder. Paths are from profiles/ unless they start with images/ or state/.</summary>
internal sealed class TestSite : IDisposable
{
    public const string Serial = "MT1";
    public const string Server = "http://198.51.100.1";
    public const string RunUrl = Server + "/run/abc";
    public const string Startup = "- set:\n    system:\n      message:\n        pre-login: hello\n";
    public const string Commands = "nv set system message pre-login hello\nnv config apply -y\n";

    public TempFolder Folder { get; } = new();

    public SiteOptions Options { get; set; } = new();

    public static SwitchFacts Facts(string? serial = Serial) => new() { Server = Server, Serial = serial };

    public static string StartupSaying(string message) => Startup.Replace("hello", message, StringComparison.Ordinal);

    public string PathOf(string path) => Folder[FromSite(path)];

    public TestSite With(string path, string text) => With(path, Encoding.UTF8.GetBytes(text));

    public TestSite With(string path, byte[] bytes)
    {
        Folder.Write(FromSite(path), bytes);
        return this;
    }

    public Site Load() => Site.Load(Folder.Path, Options);

    public Plan Plan(string serial = Serial) => Plan(Facts(serial));

    public Plan Plan(SwitchFacts facts) => Planner.Plan(Load(), facts);

    public List<Problem> Check() => [.. SiteCheck.Run(Load()).Findings.Select(finding => finding.Problem)];

    public void Dispose() => Folder.Dispose();

    private static string FromSite(string path) => path.Split('/')[0] is "images" or "state" ? path : $"profiles/{path}";
}

internal static class PlanAssertions
{
    public static Delivery Delivered(this Plan plan)
    {
        Assert.False(plan.IsHeld, plan.Hold?.ToString());
        return plan.Delivery;
    }

    public static Hold Held(this Plan plan, HoldKind kind)
    {
        Assert.True(plan.Hold?.Kind == kind, $"Expected {kind}, got {plan.Hold?.ToString() ?? "no hold"}");
        Assert.Null(plan.Delivery);
        return plan.Hold!;
    }

    public static string Text(this Plan plan, string file = "startup.yaml") =>
        Encoding.UTF8.GetString(plan.Delivered().Files[file].Content.Span);

    public static JsonObject Sections(this Plan plan) =>
        JsonNode.Parse(plan.Delivered().Document(TestSite.RunUrl).Span)!["ztp"]!.AsObject();

    public static void IsJson(this JsonNode? actual, string expected) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());
}
