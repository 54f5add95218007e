using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ZtpAppliance.Admin.Hosting;

namespace ZtpAppliance.Admin.Access;

internal static class SessionRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Access");
        routes.MapGet("/session", (HttpContext http) => http.Caller()).WithSummary("Who is calling").Readable();
        routes.MapPost("/session", SignIn).WithSummary("Exchange a token or a sign-in link's code for a cookie").Readable();
        routes.MapDelete("/session", SignOut).WithSummary("Sign out").Readable();
        routes.MapPost("/sign-in-links", Invite).WithSummary("Make a link that signs one browser in");
    }

    internal static Caller SignIn(HttpContext http, Sessions sessions, AdminContext context)
    {
        context.Audit.Admin(http.Caller().Name, "signed in to the dashboard");
        SessionCookie.Write(http, sessions.Open(http.Caller()));
        return http.Caller();
    }

    internal static void SignOut(HttpContext http, Sessions sessions)
    {
        sessions.Close(SessionCookie.Read(http) ?? "");
        SessionCookie.Delete(http);
    }

    internal static SignInLink Invite(HttpContext http, Sessions sessions, Listeners listeners, AdminContext context)
    {
        context.Audit.Admin(http.Caller().Name, "made a sign-in link");
        return sessions.Invite(http.Caller(), listeners.Url);
    }
}
