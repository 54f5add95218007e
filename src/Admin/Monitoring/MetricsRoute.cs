using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Admin.Webhooks;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Monitoring;

/// <summary>
/// <c>/metrics</c>. Each scrape fills a registry of its own, so that nothing is counted twice or kept in between.
/// </summary>
internal static class MetricsRoute
{
    public static void Map(IEndpointRouteBuilder root) => root.MapGet("/metrics", Scrape).Readable();

    internal static Task Scrape(
        HttpContext http, AdminContext context, AdminOptions options,
        FleetView fleet, Overviews overviews, WebhookDispatcher webhooks)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        IEnumerable<Reading> readings =
        [
            .. Readings.OfAppliance(overviews.Of(fleet.All(), mayQuote: false), context),
            .. Readings.OfDhcp(context.Dhcp),
            .. options.MoreReadings(),
            .. webhooks.Readings(),
        ];
        foreach (var (name, help, value, labels) in readings)
        {
            string[] names = [.. labels.Select(label => label.Name)];
            string[] values = [.. labels.Select(label => label.Value)];
            if (name.EndsWith("_total", StringComparison.Ordinal))
            {
                metrics.CreateCounter(name, help, names).WithLabels(values).IncTo(value);
            }
            else
            {
                metrics.CreateGauge(name, help, names).WithLabels(values).Set(value);
            }
        }

        http.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return registry.CollectAndExportAsTextAsync(http.Response.Body, http.RequestAborted);
    }
}
