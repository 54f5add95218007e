using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Api;

namespace ZtpAppliance.Admin.Webhooks;

/// <summary>Sends one webhook its events in order. A receiver that is slow or down holds up only its own queue.</summary>
internal sealed partial class WebhookQueue : IDisposable
{
    internal const int MaxWaiting = 10_000;

    /// <summary>With pauses that double from one second, an event is tried for about eight and a half minutes.</summary>
    internal const int MaxAttempts = 10;

    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(10);

    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false })
    {
        Timeout = AnswerWithin,
    };
    private readonly CancellationTokenSource _stop = new();
    private readonly Channel<WebhookEvent> _events;
    private readonly WebhookCounters _counters;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public WebhookQueue(Webhook hook, WebhookCounters counters, TimeProvider time, ILogger log)
    {
        (Hook, _counters, _time, _log) = (hook, counters, time, log);
        _events = Channel.CreateBounded<WebhookEvent>(
            new(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest }, _ => counters.Count(delivered: false));
        _ = Work(_stop.Token);
    }

    public Webhook Hook { get; set; }

    /// <summary>Why the last request failed, until one succeeds.</summary>
    public string? Trouble { get; private set; }

    public int Waiting => _events.Reader.Count;

    public void Add(WebhookEvent news) => _events.Writer.TryWrite(news);

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _http.Dispose();
    }

    private async Task Work(CancellationToken stop)
    {
        await foreach (var news in _events.Reader.ReadAllAsync(stop))
        {
            _counters.Count(await Deliver(news, stop));
        }
    }

    private async Task<bool> Deliver(WebhookEvent news, CancellationToken stop)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(news, AdminJson.Default.WebhookEvent);
        for (var attempt = 1; ; attempt++)
        {
            if (await Post(news.Id, body, stop) is not { } failure)
            {
                Trouble = null;
                return true;
            }

            Trouble = $"The webhook at {Hook.Name} is failing: {failure.Reason.TrimEnd('.')}. Check its url and secret.";
            if (failure.IsFinal || attempt == MaxAttempts)
            {
                LogGivenUp(_log, Hook.Name, news.Type, news.Switch.Id, failure.Reason);
                return false;
            }

            await Task.Delay(TimeSpan.FromSeconds(1 << (attempt - 1)), _time, stop);
        }
    }

    private async Task<Failure?> Post(string id, byte[] body, CancellationToken stop)
    {
        var timestamp = _time.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        using var request = new HttpRequestMessage(HttpMethod.Post, Hook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "ztp" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", Hook.Sign(id, timestamp, body) },
            },
        };
        try
        {
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            var mayPass = response.StatusCode
                is >= HttpStatusCode.InternalServerError or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests;
            return response.IsSuccessStatusCode ? null : new($"it answered {(int)response.StatusCode}", IsFinal: !mayPass);
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException && !stop.IsCancellationRequested)
        {
            return new(e is HttpRequestException ? e.GetBaseException().Message : "it did not answer in time", IsFinal: false);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The webhook at {Receiver} did not take {Type} of {Switch}: {Reason}")]
    private static partial void LogGivenUp(ILogger log, string receiver, string type, string @switch, string reason);

    /// <param name="IsFinal">The receiver has refused the event, so trying again would not help.</param>
    private sealed record Failure(string Reason, bool IsFinal);
}
