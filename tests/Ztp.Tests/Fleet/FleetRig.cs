using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Fleet;

/// <summary>One node's fleet, with no sockets: a site on disk, a store in memory and a clock that the test moves.</summary>
internal sealed class FleetRig : ILeaseDirectory, IDisposable
{
    public const string Serial = "MT1234X56789";
    public const string Mac = "02:00:00:00:00:01";
    public const string ImageName = "nvos-amd64-25.02.2579.bin";
    public const string Startup = "- set:\n    system:\n      hostname: leaf-01\n";

    public static readonly IPAddress Address = IPAddress.Parse("198.51.100.100");

    private readonly TempFolder _folder = new();
    private readonly Provisioner _provisioner;
    private Site _site = null!;

    public FleetRig(MemoryStore? store = null)
    {
        Store = store ?? new();
        _folder.Write($"images/{ImageName}", "an image");
        _folder.Write("profiles/default/profile.yaml", "image: 25.02.2579\n");
        Write($"profiles/{Serial}/startup.yaml", Startup);
        Table = new(Store, record => record.ProfileIn(_site), Time, NullLogger<SwitchTable>.Instance);
        Table.StateChanged += Announced.Enqueue;
        Downloads = new(Table, Time);
        _provisioner = new(() => _site, () => Rules, Table, Downloads, this, Tokens, Time);
    }

    public MemoryStore Store { get; }

    public FakeTimeProvider Time { get; } = new(new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public ServingRules Rules { get; set; } = new();

    public Dictionary<IPAddress, LeaseHolder> Leases { get; } = [];

    public ConcurrentQueue<StateChange> Announced { get; } = [];

    public SwitchTable Table { get; }

    public Downloads Downloads { get; }

    public BootTokens Tokens => new(Store.Secret);

    public DhcpJournal Dhcp => new(Table);

    public ReportDesk Reports => new(Table, this, Time);

    public OperatorActions Operator => new(Table);

    public FleetView View => new(Table, () => _site, Time);

    public Verdict Verdict => View.Find(Serial)!.Verdict;

    public Run Run => Table.Find(Serial)!.Run!;

    public IEnumerable<string> Timeline =>
        Table.Timeline(Serial).Select(entry => entry.Count == 1 ? entry.Text : $"{entry.Text} x{entry.Count}");

    public static Sighting Sighting(string? serial = Serial, string port = Mac) =>
        new(port, serial, "Q3400_RA", InZtp: true, "eth1", new("oob-1", "swp7"));

    public static FileRequest Request(string path, string? serial = Serial, string version = "nvos-25.02.1000") =>
        new(path, FileProtocol.Http, Address, IPAddress.Parse("198.51.100.1"))
        {
            Headers = serial is null ? null : new(serial, "Q3400_RA", null, version),
        };

    public void Write(string path, string text)
    {
        _folder.Write(path, text);
        _site = Site.Load(_folder.Path, new());
    }

    public ValueTask<FileAnswer> Open(FileRequest request) => _provisioner.Open(request);

    /// <summary>The file's text, fetched whole, or the kind of the refusal.</summary>
    public async Task<string> Get(FileRequest request)
    {
        var answer = await Open(request);
        using var download = answer as Download;
        if (download is null)
        {
            return ((Refusal)answer).Kind.ToString();
        }

        var bytes = new byte[download.Length];
        download.Read(0, bytes);
        (download.Sent, download.IsDelivered) = (bytes.Length, true);
        return Encoding.UTF8.GetString(bytes);
    }

    public Task<string> Get(string path, string? serial = Serial) => Get(Request(path, serial));

    public Task<string> GetOfRun(string name) => Get($"/runs/{Run.Token}/{name}", serial: null);

    public void Pass(TimeSpan time)
    {
        Time.Advance(time);
        new FleetMonitor(Table, Downloads, Time).Look();
    }

    public LeaseHolder? HolderOf(IPAddress address) => Leases.GetValueOrDefault(address);

    public Task CatchUp() => Task.CompletedTask;

    public void Dispose()
    {
        Table.Dispose();
        _folder.Dispose();
    }
}
