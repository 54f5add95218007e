namespace ZtpAppliance.Documents.Tests;

public sealed class JsonReaderTests
{
    [Fact]
    public void Comments_and_trailing_commas_are_forgiven_and_the_result_is_strict()
    {
        ProblemList problems = [];
        var node = JsonReader.Read("# one\n{ // two\n \"a\": [.5, \"x // y\\n\", null,], /* three\n */ \"b\": true }", "k.json", problems);

        Assert.Equal("""{"a":[0.5,"x // y\n",null],"b":true}""", node!.ToJson()!.ToJsonString());
        Assert.Equal(new("k.json", 4, 10), ((MapNode)node!)["b"]!.Place);
        Assert.Equal((Severity.Warning, "trailing-comma"), (Assert.Single(problems).Severity, problems[0].Rule));
    }

    [Fact]
    public void An_include_may_hold_any_fragment_and_keeps_its_own_places()
    {
        var map = (MapNode)JsonReader.Read("""{"a": 1, <?include "more"?> }""", "k.json", [], (name, _) => (name, "\n\"b\": 2"))!;

        Assert.Equal(new("more", 2, 6), map["b"]!.Place);
    }

    [Theory]
    [InlineData("{\"a\": [1]\n \"b\": 2}", "k.json:2:2: Expected ',' or '}' but found '\"b\"'. Put a comma after the value before it.")]
    [InlineData("{\"a\": [1,\n2}", "k.json:2:2: Expected ',' or ']' but found '}'. Close the '[' of line 1.")]
    [InlineData("{“a”: 1}", "k.json:1:2: Expected a key but found '“a”'. Write it in straight double quotes.")]
    [InlineData("{\"a\": \"C:\\dir\"}", "k.json:1:7: The text '\"C:\\dir\"' has a bad escape. Write a backslash as \\\\.")]
    [InlineData("{} /* open", "k.json:1:4: This comment never ends. Close it with */.")]
    [InlineData("<?include \"self\"?>", "self:1:1: Includes go more than 10 deep or 10000 wide. Check that no file includes itself.")]
    public void A_mistake_is_named_with_its_place_and_fix(string json, string message)
    {
        ProblemList problems = [];

        Assert.Null(JsonReader.Read(json, "k.json", problems, (name, _) => (name, json)));
        Assert.Equal(message, Assert.Single(problems).ToString());
    }

    [Fact]
    public void Deep_nesting_is_refused_before_the_stack_runs_out()
    {
        ProblemList problems = [];

        Assert.Null(JsonReader.Read(new string('[', 100_000), "k.json", problems));
        Assert.Contains("nested", Assert.Single(problems).Message, StringComparison.Ordinal);
    }
}
