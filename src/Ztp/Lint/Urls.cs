using System.Text.RegularExpressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>The URLs that a switch can fetch.</summary>
internal static partial class Urls
{
    public static bool Check(string url, Place place, ProblemList problems)
    {
        if (Fetchable().IsMatch(url))
        {
            return true;
        }

        problems.Error(place, "invalid-url", $"{Secrets.Quote(url)} is not a URL that a switch can fetch.",
            "Write it whole and without spaces, starting with http://, https://, tftp://, ftp://, scp:// or sftp://.");
        return false;
    }

    /// <summary>The last segment of the path.</summary>
    public static string FileName(string url) => Uri.UnescapeDataString(url.Split('?', '#')[0].Split('/')[^1]);

    /// <summary>The segments of the path if the URL leads to one of these servers; else null.</summary>
    public static string[]? PathOn(string url, IEnumerable<string> baseUrls) =>
        Uri.TryCreate(url, UriKind.Absolute, out var uri) && baseUrls.Any(other => IsSameServer(uri, other))
            ? [.. uri.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString)]
            : null;

    private static bool IsSameServer(Uri uri, string baseUrl) => Uri.TryCreate(baseUrl, UriKind.Absolute, out var other)
        && (uri.Scheme, uri.Host, PortOf(uri)) == (other.Scheme, other.Host, PortOf(other));

    private static int PortOf(Uri uri) => uri is { Scheme: "tftp", Port: < 0 } ? 69 : uri.Port;

    [GeneratedRegex(@"\A((https?|tftp|ftps?|scp|sftp)://[^\s/\p{C}]+|file://)(/[^\s\p{C}]*)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Fetchable();
}
