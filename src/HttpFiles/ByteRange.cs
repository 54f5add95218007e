using Microsoft.AspNetCore.Http;

namespace ZtpAppliance.HttpFiles;

/// <summary>The part of a file that a request asks for (RFC 9110 section 14).</summary>
internal readonly record struct ByteRange(long Offset, long Length, bool IsPartial)
{
    /// <summary>Null if the range lies beyond the file. Several ranges, or one for another version, give the whole file.</summary>
    public static ByteRange? Of(HttpRequest request, long size, string etag)
    {
        var whole = new ByteRange(0, size, IsPartial: false);
        if (request.Headers.Range.Count == 0
            || request.GetTypedHeaders().Range is not { Ranges.Count: 1 } header
            || !header.Unit.Equals("bytes", StringComparison.OrdinalIgnoreCase)
            || (request.Headers.IfRange.Count > 0 && request.Headers.IfRange != etag))
        {
            return whole;
        }

        var range = header.Ranges.First();
        var first = range.From ?? Math.Max(0, size - range.To!.Value);
        var last = range.From is null ? size - 1 : Math.Min(range.To ?? long.MaxValue, size - 1);
        return first <= last ? new(first, last - first + 1, IsPartial: true) : null;
    }
}
