using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace ZtpAppliance.Admin.Access;

/// <summary>Who made a request.</summary>
/// <param name="Name">As timelines and the audit log show it.</param>
/// <param name="IsAdmin">False for the read-only token.</param>
public sealed record Caller(string Name, bool IsAdmin);

/// <summary>Marks a connection to the control socket.</summary>
internal sealed record LocalCaller(Caller Caller);

internal static class CallerFeature
{
    public static Caller Caller(this HttpContext http) => http.Features.GetRequiredFeature<Caller>();
}
