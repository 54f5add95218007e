using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Access;

namespace ZtpAppliance.Admin.Dashboard;

/// <summary>Serves the files under <c>Web/</c>, which are embedded in the program just as they are written.</summary>
internal static class DashboardFiles
{
    public static void Map(IEndpointRouteBuilder root)
    {
        root.MapGet("/", () => Serve("index.html")).Readable();
        root.MapGet("/assets/{**name}", Serve).Readable();
    }

    /// <param name="name">The path under <c>Web/</c>. It only ever names a resource, never a file on disk.</param>
    public static Stream? Open(string name) => typeof(DashboardFiles).Assembly.GetManifestResourceStream($"Web/{name}");

    internal static IResult Serve(string name) => Open(name) is { } content ? Results.Stream(content, TypeOf(name)) : Results.NotFound();

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
}
