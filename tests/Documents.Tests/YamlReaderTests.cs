using CsCheck;

namespace ZtpAppliance.Documents.Tests;

public sealed class YamlReaderTests
{
    [Fact]
    public void Scalars_keep_their_text_and_their_place()
    {
        var map = (MapNode)YamlReader.Read("image: 25.10\nboot:   off\nserial: '007'\nnothing:\n", "p.yaml", [])!;

        Assert.Equal(new ScalarNode(new("p.yaml", 1, 8), "25.10", ScalarKind.Number), map["image"]);
        Assert.Equal(new ScalarNode(new("p.yaml", 2, 9), "off"), map["boot"]);
        Assert.Equal(new ScalarNode(new("p.yaml", 3, 9), "007"), map["serial"]);
        Assert.Equal(ScalarKind.Null, ((ScalarNode)map["nothing"]!).Kind);
    }

    [Fact]
    public void A_merged_anchor_gives_way_to_the_maps_own_keys() => Assert.Equal(
        """{"base":{"a":1,"b":2},"leaf":{"b":3,"a":1}}""",
        YamlReader.Read("base: &base {a: 1, b: 2}\nleaf:\n  <<: *base\n  b: 3\n", "p.yaml", [])!.ToJson()!.ToJsonString());

    [Theory]
    [InlineData("a: 1\na: 2\n", "p.yaml:2:1: The key 'a' is also given on line 1. Keep one of them.")]
    [InlineData("a:\n\tb: 1\n", "p.yaml:2:1: The line is indented with a tab. Use spaces.")]
    [InlineData("a: 1\n---\nb: 2\n", "p.yaml:2:1: A second YAML document starts here. Remove the '---' line.")]
    [InlineData("a: *.txt\n", "p.yaml:1:4: No anchor is named '.txt'. Put quotes around text that starts with *.")]
    [InlineData("a: {{ name }}\n", "p.yaml:1:5: A key must be text, and this is a map. Put quotes around text that starts with { or [.")]
    public void A_mistake_is_named_with_its_place_and_fix(string yaml, string message) => Assert.Equal(message, ProblemIn(yaml).ToString());

    [Fact]
    public void Aliases_that_stand_for_billions_of_values_are_refused()
    {
        var levels = Enumerable.Range(1, 10).Select(n => $"l{n}: &l{n} [{string.Join(", ", Enumerable.Repeat($"*l{n - 1}", 10))}]");

        Assert.StartsWith("Aliases expand", ProblemIn($"l0: &l0 x\n{string.Join('\n', levels)}").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Deep_nesting_is_refused_before_the_stack_runs_out() =>
        Assert.Contains("nested", ProblemIn(string.Concat(Enumerable.Repeat("- ", 20_000))).Message, StringComparison.Ordinal);

    [Fact]
    public void Any_text_gives_a_document_or_a_problem() => Gen.String[Gen.Char["ab1:-[]{},&*!|>'\"\\#%?<U \n\t"], 0, 40].Sample(
        text =>
        {
            ProblemList problems = [];
            return YamlReader.Read(text, "p.yaml", problems) is not null || problems.HasErrors;
        },
        seed: "0000000000aa",
        iter: 20_000,
        threads: 1);

    private static Problem ProblemIn(string yaml)
    {
        ProblemList problems = [];
        YamlReader.Read(yaml, "p.yaml", problems);
        return Assert.Single(problems);
    }
}
