using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Admin.Api;

namespace ZtpAppliance.Admin.Dashboard;

/// <summary>
/// The body of a browser's 401. Its style and script are inline, allowed by their hashes, so that no route is open for them.
/// </summary>
internal static class SignInPage
{
    public static Task Send(HttpResponse response)
    {
        var style = Read("styles/theme.css") + Read("styles/controls.css") + Read("sign-in/page.css");
        var script = Read("sign-in/page.js");
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = ErrorReplies.Policy
            .Replace("script-src 'self'", $"script-src {HashOf(script)}", StringComparison.Ordinal)
            .Replace("style-src 'self'", $"style-src {HashOf(style)}", StringComparison.Ordinal);
        return response.WriteAsync(Read("sign-in/page.html")
            .Replace("<style></style>", $"<style>{style}</style>", StringComparison.Ordinal)
            .Replace("</script>", $"{script}</script>", StringComparison.Ordinal));
    }

    private static string HashOf(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Read(string name)
    {
        using var reader = new StreamReader(DashboardFiles.Open(name)!);
        return reader.ReadToEnd();
    }
}
