using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;
using ZtpAppliance.Admin.Kea.Commands;
using ZtpAppliance.Admin.Kea.Operations;

namespace ZtpAppliance.Admin.Kea.Channels;

/// <summary>Kea's commands at <c>POST /</c>, answered as its control agent answers them.</summary>
internal static class CommandRoute
{
    public static void Map(IEndpointRouteBuilder root) => root.MapPost("/", Answer);

    public static bool Takes(HttpRequest request) => request is { Method: "POST", Path.Value: "/" };

    /// <summary>A request that never reached a service gets a bare object whose result is the HTTP status.</summary>
    public static async Task Refuse(HttpContext http, string text)
    {
        await using var json = Start(http);
        await new Reply((Result)http.Response.StatusCode, text).WriteTo(json, http.RequestAborted);
    }

    internal static async Task Answer(HttpContext http, KeaCommands commands)
    {
        var replies = await commands.RunAsAgent(Arguments.Parse(await http.Request.ReadBody()), http.Caller().Name);
        await using var json = Start(http);
        json.WriteStartArray();
        foreach (var reply in replies)
        {
            await reply.WriteTo(json, http.RequestAborted);
        }

        json.WriteEndArray();
    }

    /// <summary>The listener limits its size.</summary>
    internal static async Task<byte[]> ReadBody(this HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }

    private static Utf8JsonWriter Start(HttpContext http)
    {
        http.Response.ContentType = "application/json";
        return new(http.Response.Body, KeaJson.Style);
    }
}
