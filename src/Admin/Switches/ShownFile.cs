using System.Text;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Admin.Switches;

/// <summary>A switch's files as an operator is shown them: the same bytes, except for the secret in a run's URLs.</summary>
internal static class ShownFile
{
    private const string TokenMask = "RUN-TOKEN";

    /// <summary>Null once the content is no longer kept.</summary>
    public static byte[]? Of(Run run, RunFile file, SwitchTable table) => table.Content(file) is not { } content
        ? null
        : Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(content).Replace(run.Token, TokenMask, StringComparison.Ordinal));

    /// <summary>The document, then the other files by name. The report script is made only for a run.</summary>
    public static OrderedDictionary<string, ReadOnlyMemory<byte>> AllOf(Delivery delivery, string server) => new(
        RunPreview.Files(delivery, server, TokenMask)
            .Where(file => file.Key != Delivery.ReportName)
            .OrderBy(file => file.Key != Delivery.DocumentName)
            .ThenBy(file => file.Key, StringComparer.OrdinalIgnoreCase),
        StringComparer.OrdinalIgnoreCase);

    public static bool IsText(ReadOnlySpan<byte> content) => Utf8.IsValid(content) && !content.Contains((byte)0);

    /// <summary>Never under a type that a browser would run or render.</summary>
    public static IResult Reply(ReadOnlyMemory<byte> content) =>
        Results.Bytes(content, IsText(content.Span) ? "text/plain; charset=utf-8" : "application/octet-stream");
}
