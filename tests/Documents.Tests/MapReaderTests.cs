namespace ZtpAppliance.Documents.Tests;

public sealed class MapReaderTests
{
    [Fact]
    public void Every_mistake_is_reported_at_once_with_the_nearest_known_key()
    {
        ProblemList problems = [];
        var map = MapReader.Of(
            YamlReader.Read("port: 70000\nanswer: Switches\nhostnmae: x\nping: one\nsave: maybe\n", "z.yaml", problems),
            "z.yaml",
            problems);

        Assert.Null(map.Integer("port", 1, 65535));
        Assert.Equal("switches", map.Choice("answer", "all", "switches"));
        Assert.Null(map.Text("hostname"));
        Assert.Equal("one", Assert.Single(map.Scalars("ping")).Text);
        Assert.Null(map.Boolean("save"));
        map.RejectUnknownKeys();

        Assert.Equal(
            [
                "z.yaml:1:7: port is '70000'. Write a whole number from 1 to 65535.",
                "z.yaml:5:7: save is 'maybe'. Write true or false.",
                "z.yaml:3:1: Unknown key 'hostnmae'. Did you mean 'hostname'?",
            ],
            problems.Select(problem => problem.ToString()));
    }
}
