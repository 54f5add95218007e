using System.Text;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>Bytes as Kea's files and commands write them.</summary>
public static class HexText
{
    /// <summary>Reads <c>0a:1:ff</c>, <c>0a 01 ff</c>, <c>0x0a01ff</c> or <c>a01ff</c>; null if it is none of them.</summary>
    public static byte[]? Parse(string text)
    {
        text = text.Trim();
        var groups = text.Contains(':', StringComparison.Ordinal)
            ? text.Split(':')
            : text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (groups is [['0', 'x' or 'X', _, ..] prefixed])
        {
            groups[0] = prefixed[2..];
        }

        if (groups.Length > 1 && Array.Exists(groups, group => group.Length == 0 || (group.Length > 2 && group.Length % 2 == 1)))
        {
            return null;
        }

        var digits = string.Concat(groups.Select(group => group.Length % 2 == 0 ? group : "0" + group));
        return digits.All(char.IsAsciiHexDigit) ? Convert.FromHexString(digits) : null;
    }

    /// <summary>As <see cref="Parse"/>, or text in single quotes.</summary>
    public static byte[]? ParseOrQuoted(string text) =>
        text.Trim() is ['\'', .. var quoted, '\''] ? Encoding.UTF8.GetBytes(quoted) : Parse(text);
}
