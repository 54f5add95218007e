using Microsoft.AspNetCore.Http;

namespace ZtpAppliance.Admin.Access;

internal static class SessionCookie
{
    public static string? Read(HttpContext http) => http.Request.Cookies[NameFor(http)];

    public static void Write(HttpContext http, string secret) => http.Response.Cookies.Append(NameFor(http), secret, Options(http));

    public static void Delete(HttpContext http) => http.Response.Cookies.Delete(NameFor(http), Options(http));

    // Browsers share cookies between the ports of a host, as when several appliances are tunnelled to localhost.
    private static string NameFor(HttpContext http) => $"ztp-session{http.Request.Host.Port}";

    private static CookieOptions Options(HttpContext http) =>
        new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = http.Request.IsHttps };
}
