namespace ZtpAppliance.Documents.Tests;

public sealed class PasteMarkTests
{
    [Theory]
    [InlineData("```yaml\na: 1\n```\n", "f:1:1: ``` is the fence")]
    [InlineData("a: 1\nb:\u00A02\nc: 3\n", "f:2:3: This is a no-break space")]
    [InlineData("a:\u00A01\nb: 2\n", "f:1:3: This is a no-break space")]
    [InlineData("a:\n\u00A0\u00A0b: 1\n", "f:2:1: This is a no-break space")]
    [InlineData("a:\n  b:\u00A01\n", "f:2:5: This is a no-break space")]
    [InlineData("a:\n  -\u00A01\n", "f:2:4: This is a no-break space")]
    public void What_YAML_picked_up_from_a_web_page_is_named(string text, string message)
    {
        ProblemList problems = [];
        YamlReader.Read(text, "f", problems);

        Assert.StartsWith(message, Assert.Single(problems).ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("```json\n{}\n```\n", "f:1:1: ``` is the fence")]
    [InlineData("", "f:1:1: The file is empty")]
    public void A_fence_around_JSON_or_an_empty_file_is_named(string text, string message)
    {
        ProblemList problems = [];
        JsonReader.Read(text, "f", problems);

        Assert.StartsWith(message, Assert.Single(problems).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_no_break_space_inside_a_value_is_text() =>
        Assert.Equal("5\u00A0km", ((ScalarNode)((MapNode)YamlReader.Read("a: 5\u00A0km", "f", [])!)["a"]!).Text);
}
