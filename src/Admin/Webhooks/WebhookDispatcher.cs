using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Monitoring;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Webhooks;

/// <summary>Hands each state change to the queue of every webhook that wants it, and never waits.</summary>
internal sealed class WebhookDispatcher : IDisposable
{
    private readonly AdminContext _context;
    private readonly ILogger _log;
    private readonly WebhookCounters _counters = new();
    private WebhookQueue[] _queues = [];

    public WebhookDispatcher(AdminContext context, ILogger<WebhookDispatcher> log)
    {
        (_context, _log) = (context, log);
        context.Switches.StateChanged += Dispatch;
    }

    /// <summary>A webhook whose URL stays keeps the events that wait for it.</summary>
    public void Configure(IReadOnlyList<Webhook> hooks)
    {
        var old = _queues.ToDictionary(queue => queue.Hook.Url.AbsoluteUri);
        _queues = [.. hooks.Select(hook =>
        {
            var queue = old.Remove(hook.Url.AbsoluteUri, out var kept) ? kept : new(hook, _counters, _context.Time, _log);
            queue.Hook = hook;
            return queue;
        })];
        foreach (var queue in old.Values)
        {
            queue.Dispose();
        }
    }

    public IEnumerable<string> Warnings() => _queues.Select(queue => queue.Trouble).OfType<string>();

    public IEnumerable<Reading> Readings() =>
    [
        new("ztp_webhook_events_total", "Webhook events by their end.", _counters.Delivered, ("result", "delivered")),
        new("ztp_webhook_events_total", "Webhook events by their end.", _counters.Lost, ("result", "lost")),
        new("ztp_webhook_events_waiting", "Webhook events not yet sent.", _queues.Sum(queue => queue.Waiting)),
    ];

    public void Dispose()
    {
        _context.Switches.StateChanged -= Dispatch;
        Configure([]);
    }

    private void Dispatch(StateChange change)
    {
        WebhookEvent? news = null;
        foreach (var queue in _queues.Where(queue => queue.Hook.States is [] || queue.Hook.States.Contains(change.To.State.Name())))
        {
            queue.Add(news ??= EventOf(change));
        }
    }

    private WebhookEvent EventOf(StateChange change)
    {
        var status = new SwitchStatus(change.Switch.Id, change.Switch, change.Switch.ProfileIn(_context.Site.Current), change.To);
        var view = SwitchView.Of(status, mayQuote: false);
        var name = view.Hostname is null ? view.Id : $"{view.Hostname} ({view.Id})";

        // Chat services read angle brackets as links and mentions.
        var text = $"{name}: {view.State}. {view.Reason}".TrimEnd().Replace('<', '‹').Replace('>', '›');
        return new($"{Guid.CreateVersion7():N}", $"switch.{view.State}", change.At, text, change.From.Name(), view.State, view);
    }
}
