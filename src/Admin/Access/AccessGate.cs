using System.Net.Http.Headers;
using System.Text;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Dashboard;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Access;

/// <summary>
/// Lets a request on only if it names this server, holds a token or a session, and comes from no other site's page.
/// </summary>
internal sealed class AccessGate(Tokens tokens, Sessions sessions, HostNames hosts)
{
    /// <summary>A page of another origin cannot send this header without a preflight, which we never allow.</summary>
    internal const string DashboardHeader = "X-Requested-With";

    public Task Admit(HttpContext http, RequestDelegate next)
    {
        if (http.Features.Get<LocalCaller>() is { } local)
        {
            http.Features.Set(local.Caller);
            return next(http);
        }

        var request = http.Request;
        if (request.Host.HasValue && !hosts.Allows(request.Host.Host))
        {
            throw ApiException.BadRequest(
                $"This server does not go by the name {Printable.Quote(request.Host.Host)}. Add it to admin.hosts in ztp.yaml.");
        }

        if (Identify(http) is not { } caller)
        {
            return Challenge(http);
        }

        if (request.Method is not ("GET" or "HEAD") && MayBeForged(request))
        {
            throw new ApiException(StatusCodes.Status403Forbidden, "A browser may change things only from the dashboard itself.");
        }

        http.Features.Set(caller);
        return next(http);
    }

    private static bool MayBeForged(HttpRequest request)
    {
        // The scheme is not compared, since a proxy in front may have ended TLS.
        var isForeign = request.Headers.Origin.Count > 0
            && !request.Headers.Origin.ToString().EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase);
        return isForeign
            || request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            || (request.Headers.Authorization.Count == 0 && !request.Headers.ContainsKey(DashboardHeader));
    }

    private static Task Challenge(HttpContext http)
    {
        // A Basic challenge would make a browser put up its own dialog, and then remember the token.
        var isBrowser = http.Request.Headers.UserAgent.ToString().StartsWith("Mozilla/", StringComparison.Ordinal);
        http.Response.StatusCode = StatusCodes.Status401Unauthorized;
        http.Response.Headers.WWWAuthenticate = isBrowser ? "Bearer realm=\"ztp\"" : "Basic realm=\"ztp\", Bearer realm=\"ztp\"";
        return isBrowser && http.Request is { Method: "GET", Path.Value: "/" }
            ? SignInPage.Send(http.Response)
            : ErrorReplies.Send(
                http, "Give the token in state/admin.token, as a bearer token or as the password of basic authentication.");
    }

    /// <summary>The password in Basic credentials, whatever the user's name (RFC 7617 section 2).</summary>
    private static string PasswordIn(string credentials)
    {
        var bytes = new byte[credentials.Length];
        return Convert.TryFromBase64String(credentials, bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [_, var password]
            ? password
            : "";
    }

    private Caller? Identify(HttpContext http)
    {
        if (!AuthenticationHeaderValue.TryParse(http.Request.Headers.Authorization, out var header))
        {
            return SessionCookie.Read(http) is { } secret ? sessions.Find(secret) : null;
        }

        var token = header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => header.Parameter ?? "",
            "BASIC" => PasswordIn(header.Parameter ?? ""),
            _ => "",
        };
        return tokens.HolderOf(token, $"{http.Connection.RemoteIpAddress?.Unmapped()}")
            ?? (http.Request is { Method: "POST", Path.Value: "/api/v1/session" } ? sessions.Redeem(token) : null);
    }
}
