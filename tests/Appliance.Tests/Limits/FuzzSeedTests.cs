using System.Text;
using ZtpAppliance.Fuzz;

namespace ZtpAppliance.Appliance.Tests.Limits;

/// <summary>Keeps the fuzzing harness in step with the product: a seed that is refused at the door would explore nothing.</summary>
public sealed class FuzzSeedTests
{
    public static TheoryData<string> Targets => [.. Target.All.Select(target => target.Name)];

    [Theory]
    [MemberData(nameof(Targets))]
    public void Every_seed_is_accepted(string name)
    {
        var target = Target.Named(name)!;

        Assert.NotEmpty(target.Seeds());
        Assert.All(target.Seeds(), seed =>
        {
            target.Check(seed);
            Assert.True(target.Run(seed), Encoding.Latin1.GetString(seed));
        });
    }

    [Fact]
    public void Allocation_out_of_proportion_is_a_finding()
    {
        var greedy = new Target("greedy", input => new byte[input[0] << 20].Length > 0, () => []);

        greedy.Check([1]);
        Assert.Contains("made greedy allocate", Assert.Throws<InvalidOperationException>(() => greedy.Check([20])).Message);
    }
}
