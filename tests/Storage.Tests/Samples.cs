using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Tests;

internal static class Samples
{
    public const string Serial = "MT1234X56789";

    public static readonly byte[] Content = "- set: {}\n"u8.ToArray();
    public static readonly string Sha256 = Convert.ToHexStringLower(SHA256.HashData(Content));

    /// <summary>A lease that uses every field.</summary>
    public static Lease Prefix { get; } = new()
    {
        Address = Address.Parse("2001:db8:5::"),
        Type = LeaseType.Prefix,
        PrefixLength = 56,
        State = LeaseState.Reclaimed,
        SubnetId = uint.MaxValue,
        HardwareAddress = new([2, 0, 0, 0, 0, 9]),
        HardwareType = 32,
        HardwareSource = 8,
        ClientId = new([0, 3, 0, 1, 255]),
        Iaid = uint.MaxValue,
        LastTransaction = 1_800_000_000,
        ValidLifetime = Lease.Infinite,
        PreferredLifetime = 3600,
        Hostname = "Zürich'; DROP TABLE leases; --",
        FqdnForward = true,
        FqdnReverse = true,
        UserContext = """{"rack": "A07"}""",
        Owner = Serial,
        BelongsToMac = true,
    };

    public static Lease LeaseOf(int host, byte client = 1) => new()
    {
        Address = Address.Parse("198.51.100.0").Plus((uint)host),
        HardwareAddress = new([2, 0, 0, 0, 0, client]),
        LastTransaction = DateTimeOffset.UtcNow.ToUnixTimeSeconds(),
        ValidLifetime = 600,
    };

    public static LeaseChange Added(Lease lease) => new(lease.Address, null, lease);

    public static Run RunNumber(int number) => new()
    {
        Token = $"token-{number}",
        Number = number,
        Fingerprint = "f",
        Server = "http://198.51.100.1",
        Files = [new("startup.yaml", Sha256, Content.Length, Needed: true)],
        Image = new("nvos.bin", "1-2-3", 5_000_000_000, null),
        Sections = [new("01-image", "success")],
    };

    /// <summary>A write that adds these timeline entries and runs.</summary>
    public static SwitchWrite Write(long expected, long revision, IEnumerable<int> entries, IEnumerable<int> runs, string id = Serial) => new(
        new(
            id,
            new() { Id = id, Serial = id, LastEntry = entries.LastOrDefault(), Run = runs.Select(RunNumber).LastOrDefault(), Ports = [new("p")] },
            revision),
        expected,
        [.. entries.Select(number => new TimelineEntry(EntryKind.File, $"entry {number}") { Number = number })],
        [.. runs.Select(RunNumber)],
        new Dictionary<string, ReadOnlyMemory<byte>> { [Sha256] = Content });

    public static string Json<T>(T value) => Encoding.UTF8.GetString(StoredJson.Write(value));
}
