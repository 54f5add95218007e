using System.Text;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.HttpFiles;

/// <summary>Every HTTP request on the ports that switches use. It never redirects, since a switch would save the redirect's body.</summary>
internal sealed class SwitchRoutes(Provisioner provisioner, ReportDesk reports)
{
    public async Task Handle(HttpContext http)
    {
        var (request, response) = (http.Request, http.Response);
        var caller = http.Connection.RemoteIpAddress!.Bare();
        var path = request.Path.Value ?? "";
        response.Headers.XContentTypeOptions = "nosniff";
        if (HttpMethods.IsPost(request.Method) && ReportDesk.RunIn(path) is { } token && provisioner.Allows(caller))
        {
            await TakeReport(http, token);
        }
        else if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            response.Headers.Allow = "GET, HEAD";
            await Reply(http, StatusCodes.Status405MethodNotAllowed, "Files here can only be read.");
        }
        else
        {
            var answer = await provisioner.Open(new(path, FileProtocol.Http, caller, http.Connection.LocalIpAddress!.Bare())
            {
                Headers = Identification(request.Headers),
                IsPreview = HttpMethods.IsHead(request.Method),
            });
            await (answer is Download download ? Send(http, download) : Refuse(http, (Refusal)answer));
        }
    }

    private static SwitchHeaders? Identification(IHeaderDictionary headers) =>
        headers.ContainsKey("SERIAL-NUMBER") || headers.ContainsKey("BASE-MAC-ADDRESS")
            ? new(headers["SERIAL-NUMBER"], headers["PRODUCT-NAME"], headers["BASE-MAC-ADDRESS"], headers["NVOS-VERSION"])
            : null;

    private static async Task Send(HttpContext http, Download download)
    {
        using var disposal = download;
        var response = http.Response;
        var etag = $"\"{download.Tag}\"";
        if (ByteRange.Of(http.Request, download.Length, etag) is not { } range)
        {
            response.Headers.ContentRange = $"bytes */{download.Length}";
            await Reply(http, StatusCodes.Status416RangeNotSatisfiable, "The range lies beyond the end of the file.");
            return;
        }

        if (range.IsPartial)
        {
            response.StatusCode = StatusCodes.Status206PartialContent;
            response.Headers.ContentRange = $"bytes {range.Offset}-{range.Offset + range.Length - 1}/{download.Length}";
        }

        response.ContentLength = range.Length;
        response.ContentType = ContentTypeOf(download.Name);
        response.Headers.AcceptRanges = "bytes";
        response.Headers.ETag = etag;

        // One URL gives each switch its own file, so no proxy may keep it.
        response.Headers.CacheControl = download.Image is null ? "no-store" : "no-cache";
        if (!HttpMethods.IsHead(http.Request.Method))
        {
            download.IsDelivered = await BodySender.Send(http, download, range.Offset, range.Length) && range.Length == download.Length;
        }
    }

    private static string ContentTypeOf(string name) => Path.GetExtension(name).ToUpperInvariant() switch
    {
        ".JSON" => "application/json",
        ".YAML" or ".YML" or ".TXT" or ".SH" => "text/plain; charset=utf-8",
        _ => "application/octet-stream",
    };

    private static Task Refuse(HttpContext http, Refusal refusal) => Reply(
        http,
        refusal.Kind switch
        {
            RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
            RefusalKind.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status404NotFound,
        },
        refusal.Text);

    private static Task Reply(HttpContext http, int status, string text)
    {
        var body = Encoding.UTF8.GetBytes(text + "\n");
        http.Response.StatusCode = status;
        http.Response.ContentType = "text/plain; charset=utf-8";
        http.Response.ContentLength = body.Length;
        http.Response.Headers.CacheControl = "no-store";
        return http.Response.Body.WriteAsync(body).AsTask();
    }

    private async Task TakeReport(HttpContext http, string token)
    {
        try
        {
            using var reader = new StreamReader(http.Request.Body);
            var taken = await reports.Report(token, http.Request.Query["result"], await reader.ReadToEndAsync(http.RequestAborted));
            await (taken ? Reply(http, StatusCodes.Status200OK, "Noted.") : Refuse(http, Refusal.NoSuchFile));
        }
        catch (BadHttpRequestException e)
        {
            await Reply(http, e.StatusCode, $"A report is text of at most {FileServer.MaxReportBytes} bytes.");
        }
        catch (FleetStoreException)
        {
            await Refuse(http, Refusal.StoreAway);
        }
    }
}
