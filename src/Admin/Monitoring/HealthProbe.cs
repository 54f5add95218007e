using Microsoft.AspNetCore.Http;

namespace ZtpAppliance.Admin.Monitoring;

/// <summary><c>/healthz</c>, the one route that needs no token.</summary>
internal sealed class HealthProbe(AdminContext context)
{
    public Task Answer(HttpContext http, RequestDelegate next)
    {
        if (http.Request is not { Path.Value: "/healthz", Method: "GET" or "HEAD" })
        {
            return next(http);
        }

        var health = context.Health();
        http.Response.StatusCode = health.IsHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        http.Response.ContentType = "text/plain; charset=utf-8";
        return http.Response.WriteAsync(health.IsHealthy ? "ok\n" : string.Join('\n', health.Problems) + '\n');
    }
}
