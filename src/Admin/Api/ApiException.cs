using Microsoft.AspNetCore.Http;

namespace ZtpAppliance.Admin.Api;

/// <summary>Ends a request with problem details (RFC 9457).</summary>
/// <param name="detail">For the operator: what is wrong and what to do.</param>
internal sealed class ApiException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static ApiException BadRequest(string detail) => new(StatusCodes.Status400BadRequest, detail);

    public static ApiException NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    public static ApiException Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);
}
