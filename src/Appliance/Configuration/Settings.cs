using System.Net;
using ZtpAppliance.Admin.Kea.Scripts;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Storage;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Configuration;

internal enum BootMethod
{
    Http,
    Tftp,
    Off,
}

/// <summary>ztp.yaml and the command line, checked and ready to use. It is immutable and swapped whole.</summary>
internal sealed record Settings
{
    public required SiteFolder Site { get; init; }

    public DhcpConfiguration? Dhcp4 { get; init; }

    public DhcpConfiguration? Dhcp6 { get; init; }

    /// <summary>A sentence for each interface of the command line that has no address yet.</summary>
    public IReadOnlyList<string> Waiting { get; init; } = [];

    /// <summary>The full paths of the files that these were read from.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary><c>answer: switches</c>.</summary>
    public bool SwitchesOnly { get; init; }

    public BootMethod Boot { get; init; }

    public ServingRules Serving { get; init; } = new();

    /// <summary>Without the networks; <see cref="SiteOptions"/> adds those.</summary>
    public SiteOptions Profiles { get; init; } = new();

    public StartSettings Start { get; init; } = new();

    public AdminSettings Admin { get; init; } = new();

    /// <summary>Null unless <c>audit-log</c> is on.</summary>
    public string? AuditFolder { get; init; }

    public IReadOnlyList<ScriptHook> Scripts { get; init; } = [];

    public IEnumerable<DhcpConfiguration> Dhcp => new[] { Dhcp4, Dhcp6 }.OfType<DhcpConfiguration>();

    public DatabaseLocation Database => Start.Database ?? new DatabaseLocation.File(Path.Combine(Site.State, "ztp.db"));

    /// <summary>What the site is read with, the same for the server and for the offline commands.</summary>
    public SiteOptions SiteOptions() => Profiles with { Network = OwnNetwork.Of(this) };

    /// <summary>
    /// The base URL that a switch at this address would probably be given, for previews. A real request tells it exactly.
    /// </summary>
    public string ServerUrl(IPAddress? switchAddress) => Serving.UrlFor(OwnNetwork.Facing(this, switchAddress));
}

/// <summary>The settings that are read once, so that changing one needs a restart.</summary>
internal sealed record StartSettings
{
    public Listener Http { get; init; } = new(80);

    public HttpsListener? Https { get; init; }

    /// <summary>Null when it is off.</summary>
    public Listener? Tftp { get; init; } = new(69);

    public int MaxTftpTransfers { get; init; } = 1024;

    /// <summary>Null when it is off.</summary>
    public Listener? Syslog { get; init; } = new(514);

    /// <summary>Null is the default file.</summary>
    public DatabaseLocation? Database { get; init; }

    /// <summary>This appliance's name among those that share a database.</summary>
    public string Node { get; init; } = Environment.MachineName;

    public LogSettings Log { get; init; } = new();
}

/// <param name="Port">0 takes any free one.</param>
/// <param name="Address">Null is every address.</param>
/// <param name="IsConfigured">The file names it, so it is not merely a default.</param>
internal sealed record Listener(int Port, IPAddress? Address = null, bool IsConfigured = false);

internal sealed record HttpsListener(Listener Listener, CertificateFiles Certificate);

/// <param name="File">The full path of a file that rolls by day and size, if one is wanted.</param>
internal sealed record LogSettings(string Level = "info", bool Json = false, string? File = null);
