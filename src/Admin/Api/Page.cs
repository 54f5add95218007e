using System.Globalization;

namespace ZtpAppliance.Admin.Api;

/// <summary>Part of a list.</summary>
/// <param name="Next">The value of <c>after</c> that gives the next page; null on the last.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

public static class Page
{
    public const int DefaultLimit = 500;
    public const int MaxLimit = 10_000;

    /// <summary>
    /// The first page of what is left. A cursor is a key and not an offset, so a list that changes repeats or skips nothing.
    /// </summary>
    internal static Page<T> Of<T>(IEnumerable<T> rest, int? limit, Func<T, string> cursor)
    {
        var size = limit ?? DefaultLimit;
        if (size is < 1 or > MaxLimit)
        {
            throw ApiException.BadRequest($"limit is {size}. Give a number from 1 to {MaxLimit}.");
        }

        var items = rest.Take(size + 1).ToList();
        return items.Count > size ? new(items[..size], cursor(items[size - 1])) : new(items, null);
    }

    /// <summary>A page of a list that has no key. Its cursor counts the items before it.</summary>
    internal static Page<T> Numbered<T>(IEnumerable<T> all, int? limit, int? after)
    {
        var page = Of(all.Index().Skip(after ?? 0), limit, last => (last.Index + 1).ToString(CultureInfo.InvariantCulture));
        return new([.. page.Items.Select(numbered => numbered.Item)], page.Next);
    }
}
