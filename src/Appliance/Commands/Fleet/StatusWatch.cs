using System.Net.ServerSentEvents;
using System.Text.Json;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands.Fleet;

/// <summary><c>ztp status --watch</c>: a live table on a terminal, and a line for each change anywhere else.</summary>
internal sealed class StatusWatch(ControlClient server, string query, bool asJson)
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, SwitchView> _switches = [];
    private readonly bool _isScreen = TextTable.IsTerminal && !asJson;
    private bool _hasBegun;

    /// <summary>Once it has begun, it waits through a restart of the server.</summary>
    public async Task Run(CancellationToken stop)
    {
        try
        {
            while (true)
            {
                await Follow(stop);
                await Task.Delay(RetryEvery, stop);
            }
        }
        catch (OperationCanceledException)
        {
            // Interrupting is the way to end it.
        }
        finally
        {
            Console.Write(_isScreen && _hasBegun ? "\e[?25h\e[?1049l" : ""); // the cursor and the main screen again
        }
    }

    private static void Draw(IEnumerable<string> lines) => Console.Write($"\e[H{string.Join("\e[K\n", lines)}\e[J");

    private async Task Follow(CancellationToken stop)
    {
        try
        {
            await using var events = server.Open("GET", $"events?{query}");
            Console.Write(_isScreen && !_hasBegun ? "\e[?1049h\e[?25l" : ""); // the alternate screen, with no cursor
            _hasBegun = true;
            await foreach (var item in SseParser.Create(events).EnumerateAsync(stop))
            {
                if (item.EventType == "fleet")
                {
                    Apply(JsonSerializer.Deserialize(item.Data, AdminJson.Default.FleetEvent)!);
                }
                else if (_isScreen)
                {
                    Draw(Screen(JsonSerializer.Deserialize(item.Data, AdminJson.Default.OverviewView)!));
                }
            }
        }
        catch (IOException) when (_hasBegun)
        {
            if (_isScreen)
            {
                Draw(["The server has stopped. Waiting for it to come back."]);
            }
        }
    }

    private void Apply(FleetEvent news)
    {
        foreach (var id in news.First ? [.. _switches.Keys.Except(news.Changed.Select(view => view.Id))] : news.Removed)
        {
            _switches.Remove(id);
        }

        foreach (var view in news.Changed)
        {
            var before = _switches.GetValueOrDefault(view.Id);
            _switches[view.Id] = view;
            if (!_isScreen && (before?.State, before?.Reason) != (view.State, view.Reason))
            {
                var time = Figures.LocalTime(TimeProvider.System.GetUtcNow());
                Console.WriteLine(asJson
                    ? JsonSerializer.Serialize(view, AdminJson.Default.SwitchView)
                    : Printable.Line($"{time}  {view.Id}  {view.State}  {StatusTable.Note(view)}").TrimEnd());
            }
        }
    }

    private List<string> Screen(OverviewView overview)
    {
        // A terminal that tells no size reads as 0.
        var (width, height) = Console.WindowWidth > 0 ? (Console.WindowWidth - 1, Console.WindowHeight) : (79, 24);
        var notices = overview.Health.Problems.Concat(overview.Health.Warnings).Take(3).Select(Printable.Line);
        List<string> lines =
        [
            _switches.Count == 0 ? "Waiting for a switch." : StatusTable.Summary(_switches.Values),
            .. notices.Select(notice => TextTable.Paint(notice.Length > width ? notice[..width] : notice, TextTable.Yellow)),
            "",
        ];
        var shown = _switches.Values
            .OrderBy(view => StatusTable.Urgency(view.State))
            .ThenBy(view => view.Id, StringComparer.Ordinal)
            .Take(Math.Max(height - lines.Count - 2, 1))
            .ToList();
        lines.AddRange(StatusTable.Of(shown, overview.Downloads, overview.Now).Lines(width));
        lines.Add(shown.Count < _switches.Count ? TextTable.Paint($"and {_switches.Count - shown.Count} more", TextTable.Dim) : "");
        return lines;
    }
}
