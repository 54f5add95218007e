using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Commands.Fleet;

/// <summary>How commands show switches.</summary>
internal static class StatusTable
{
    public const string NoSwitches = "No switch has appeared, and there are no profiles. "
        + "Power one on; 'ztp leases --unanswered' shows packets that got no answer.";

    private const int BarWidth = 20;

    /// <summary>The states and their colours, with what needs attention first.</summary>
    private static readonly Cell[] States =
    [
        new("failed", TextTable.Red),
        new("stalled", TextTable.Magenta),
        new("waiting", TextTable.Yellow),
        new("provisioning", TextTable.Blue),
        new("leased"),
        new("delivered", TextTable.Cyan),
        new("provisioned", TextTable.Green),
        new("expected", TextTable.Dim),
    ];

    public static int Urgency(string state) => Array.FindIndex(States, known => known.Text == state);

    public static Cell State(SwitchView view) => State(view.State);

    public static Cell State(string state) => Array.Find(States, known => known.Text == state) ?? state;

    public static TextTable Of(IEnumerable<SwitchView> switches, IEnumerable<DownloadProgress> downloads, DateTimeOffset now)
    {
        var downloading = downloads.ToLookup(download => download.Switch);
        TextTable table = new("SERIAL", "HOSTNAME", "PRODUCT", "ADDRESS", "STATE", "FOR", "NOTE");
        foreach (var view in switches)
        {
            table.Add(
                view.Id,
                view.Hostname,
                view.Product,
                view.Addresses.Concat(view.FixedAddresses).FirstOrDefault(),
                State(view),
                view.Since is { } since ? Figures.Span(now - since) : null,
                downloading[view.Id].FirstOrDefault() is { } download ? Progress(download) : Note(view));
        }

        return table;
    }

    public static string? Note(SwitchView view) => view switch
    {
        { Reason: not null } => $"{view.Reason} {view.NextStep}",
        { ReplacedBy: not null } => $"Replaced by {view.ReplacedBy}.",
        { Held: true } => "Held: it starts no further run.",
        _ => null,
    };

    public static string Summary(IReadOnlyCollection<SwitchView> switches) =>
        $"{switches.Count} {(switches.Count == 1 ? "switch" : "switches")}: " + string.Join(", ", switches
            .GroupBy(view => view.State)
            .OrderBy(same => Urgency(same.Key))
            .Select(same => TextTable.Paint($"{same.Count()} {same.Key}", State(same.First()).Colour)));

    private static string Progress(DownloadProgress download)
    {
        var part = Math.Clamp((double)download.Sent / Math.Max(download.Length, 1), 0, 1);
        var bar = new string('█', (int)(part * BarWidth)).PadRight(BarWidth, '░');
        var left = download.SecondsLeft is < 1e6 and var seconds ? $", {Figures.Span(TimeSpan.FromSeconds(seconds))} left" : "";
        return $"{bar} {(int)(100 * part),3}% {Figures.Bytes(download.BytesPerSecond)}/s{left}  {download.Name}";
    }
}
