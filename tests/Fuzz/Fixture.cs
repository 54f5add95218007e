using System.Text;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Fuzz;

/// <summary>The site that the targets work in, and the seeds, as they lie beside the program.</summary>
/// <remarks>Loaded on first use, because instrumented code cannot run until the fuzzer has mapped its counters.</remarks>
internal static class Fixture
{
    public static readonly DateTimeOffset Now = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Settings Settings => field ??= Source.LoadOrFail();

    public static Site Site => field ??= Site.Load(PathOf("Site"), Settings.Profiles);

    public static SettingsSource Source => new(new(PathOf("Site")));

    public static DhcpConfiguration Dhcp(Family family) => (family == Family.V4 ? Settings.Dhcp4 : Settings.Dhcp6)!;

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static byte[] Bytes(string file) => File.ReadAllBytes(PathOf(file));

    public static IEnumerable<byte[]> Lines(string file) => File.ReadLines(PathOf(file)).Select(Encoding.UTF8.GetBytes);

    public static IEnumerable<byte[]> Files(string folder) =>
        Directory.GetFiles(PathOf(folder)).Order(StringComparer.Ordinal).Select(File.ReadAllBytes);
}
