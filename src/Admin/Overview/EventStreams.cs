using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Overview;

/// <summary>
/// Server-sent events for the dashboard and <c>ztp status --watch</c>. Each stream looks at the fleet by the clock, so a
/// slow watcher gets fewer events and nothing ever queues up for it.
/// </summary>
internal sealed class EventStreams(
    AdminContext context, FleetView fleet, Overviews overviews, Sessions sessions, IHostApplicationLifetime host)
{
    internal const int MaxStreams = 64;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private int _open;

    public async Task Serve(HttpContext http, SwitchFilter filter)
    {
        var follower = new FleetFollower(filter.ToTest(), http.Caller().IsAdmin);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, host.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref _open) > MaxStreams)
            {
                throw new ApiException(
                    StatusCodes.Status429TooManyRequests, $"{MaxStreams} watchers are connected already. Close one.");
            }

            http.Response.ContentType = "text/event-stream";
            http.Response.Headers["X-Accel-Buffering"] = "no";
            await using var packed = Compress(http);
            await Follow(http, packed ?? http.Response.Body, follower, end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // The watcher has left, or the appliance is stopping.
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }

    // The first event of 10,000 switches is several megabytes, which a phone would wait for.
    private static GZipStream? Compress(HttpContext http)
    {
        if (!http.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0))
        {
            return null;
        }

        http.Response.Headers.ContentEncoding = "gzip";
        return new(http.Response.Body, CompressionLevel.Fastest, leaveOpen: true);
    }

    private static async Task Send<T>(Stream body, string name, T value, JsonTypeInfo<T> type, CancellationToken end)
    {
        await body.WriteAsync(Encoding.ASCII.GetBytes($"event: {name}\ndata: "), end);
        await JsonSerializer.SerializeAsync(body, value, type, end);
        await body.WriteAsync("\n\n"u8.ToArray(), end);
    }

    private async Task Follow(HttpContext http, Stream body, FleetFollower follower, CancellationToken end)
    {
        var session = http.Request.Headers.Authorization.Count == 0 ? SessionCookie.Read(http) : null;
        using var timer = new PeriodicTimer(Period, context.Time);
        object? looked = null;
        IReadOnlyList<SwitchStatus> all = [];
        do
        {
            object present = (context.Switches.Version, context.Site.Current);
            if (!present.Equals(looked))
            {
                (looked, all) = (present, fleet.All());
                if (follower.Next(all) is { } news)
                {
                    await Send(body, "fleet", news, AdminJson.Default.FleetEvent, end);
                }
            }

            await Send(body, "overview", overviews.Of(all, http.Caller().IsAdmin), AdminJson.Default.OverviewView, end);
            await body.FlushAsync(end);
        }
        while (await timer.WaitForNextTickAsync(end) && (session is null || sessions.Find(session) is not null));
    }
}
