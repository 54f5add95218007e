using ZtpAppliance.Fuzz.Targets;

namespace ZtpAppliance.Fuzz;

/// <summary>A way in which outside bytes reach the product.</summary>
/// <param name="Run">Gives whether the product accepted the input. Any exception is a finding.</param>
/// <param name="Seeds">Inputs that it accepts.</param>
/// <param name="BaseAllowance">The bytes that even the smallest input may allocate.</param>
internal sealed record Target(string Name, Func<byte[], bool> Run, Func<IEnumerable<byte[]>> Seeds, long BaseAllowance = 16 << 20)
{
    private const long AllowancePerByte = 4096;

    /// <summary>The largest pattern that a configuration may have takes about 25 MiB to compile, and may be compiled four times.</summary>
    private const long WithPatterns = 128 << 20;

    /// <summary>A short template may loop up to its limits on steps and size, and a check renders it for several products.</summary>
    private const long WithTemplates = 512 << 20;

    public static IReadOnlyList<Target> All { get; } =
    [
        new("dhcp4", Conversation.Run4, Packets.Conversations4),
        new("dhcp6", Conversation.Run6, Packets.Conversations6),
        new("kea", KeaTargets.Configuration, () => [Fixture.Bytes("Site/dhcp4.json"), Fixture.Bytes("Site/dhcp6.json")], WithPatterns),
        new("expressions", KeaTargets.Expression, () => Fixture.Lines("Seeds/expressions.txt"), WithPatterns),
        new("leases", KeaTargets.Leases, () => Fixture.Files("Seeds/leases")),
        new("inventory", SiteTargets.Inventory, () => Fixture.Files("Seeds/inventory")),
        new("tftp", WireTargets.Tftp, WireTargets.TftpSeeds),
        new("syslog", WireTargets.Syslog, () => Fixture.Lines("Seeds/syslog.txt")),
        new("profiles", SiteTargets.Profiles, SiteTargets.ProfileSeeds, WithTemplates),
        new("settings", SiteTargets.Settings, () => [Fixture.Bytes("Site/ztp.yaml")], WithPatterns),
    ];

    public static Target? Named(string name) => All.FirstOrDefault(target => target.Name == name);

    /// <summary>Runs one input, and throws if that takes memory out of all proportion to its size.</summary>
    public void Check(byte[] input)
    {
        // What is built once and kept, such as a regular expression, is not allocated again by the second run.
        var allowance = BaseAllowance + (AllowancePerByte * input.Length);
        if (Allocated(input) > allowance && Allocated(input) is var bytes && bytes > allowance)
        {
            throw new InvalidOperationException($"An input of {input.Length} bytes made {Name} allocate {bytes} bytes.");
        }
    }

    private long Allocated(byte[] input)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Run(input);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
