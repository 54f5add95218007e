using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Kea.Channels;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Api;

/// <summary>Gives every reply the protective headers, and every failure the shape of problem details (RFC 9457).</summary>
internal sealed partial class ErrorReplies(ILogger<ErrorReplies> log)
{
    internal const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    /// <summary>Writes the body for the status that the response already has.</summary>
    public static Task Send(HttpContext http, string detail)
    {
        if (CommandRoute.Takes(http.Request))
        {
            return CommandRoute.Refuse(http, detail);
        }

        var status = http.Response.StatusCode;
        var title = ReasonPhrases.GetReasonPhrase(status);
        var problem = new ProblemDetails { Type = "about:blank", Status = status, Title = title, Detail = detail };
        return http.Response.WriteAsJsonAsync(problem, AdminJson.Default.ProblemDetails, "application/problem+json");
    }

    public async Task Wrap(HttpContext http, RequestDelegate next)
    {
        var response = http.Response;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            await next(http);
            if (response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                var fault = response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed
                    ? $"There is no such {http.Request.Method} route."
                    : "A parameter or the body is missing or of the wrong type.";
                await Send(http, $"{fault} /api/v1/openapi.json describes the routes.");
            }
        }
        catch (Exception e) when (!response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            (response.StatusCode, var detail) = Explain(e);
            await Send(http, detail);
        }
    }

    private (int Status, string Detail) Explain(Exception failure)
    {
        switch (failure)
        {
            case ApiException refusal:
                return (refusal.Status, refusal.Message);
            case BadHttpRequestException { InnerException: JsonException json }:
                return (StatusCodes.Status400BadRequest, $"The body is not the JSON that this route takes: {json.Message}");
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            case FleetStoreException or LeaseStoreException:
                return (StatusCodes.Status503ServiceUnavailable, $"The database did not take it: {failure.Message}");
            default:
                LogFailure(log, failure);
                return (StatusCodes.Status500InternalServerError, "The server failed at this request. Its log has the details.");
        }
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "An admin request failed")]
    private static partial void LogFailure(ILogger log, Exception failure);
}
