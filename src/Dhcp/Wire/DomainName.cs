using System.Text;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>
/// Names as the client FQDN options carry them (RFC 4704 section 4.2). In text, a full name ends with a dot and a partial one
/// does not.
/// </summary>
public static class DomainName
{
    private const int MaxLabel = 63;
    private const int MaxText = 253;

    /// <summary>Whether no label is empty and nothing is too long (RFC 1035 section 2.3.4).</summary>
    public static bool IsWellFormed(string name)
    {
        var labels = name.AsSpan(0, name.Length - (name.EndsWith('.') ? 1 : 0));
        foreach (var label in labels.Split('.'))
        {
            if (Encoding.UTF8.GetByteCount(labels[label]) is 0 or > MaxLabel)
            {
                return false;
            }
        }

        return labels.Length <= MaxText;
    }

    /// <summary>Null if the labels are cut short or compressed.</summary>
    public static string? Read(ReadOnlySpan<byte> labels)
    {
        var name = new StringBuilder();
        while (labels is [> 0 and var length, .. var rest])
        {
            if (length > MaxLabel || length > rest.Length)
            {
                return null;
            }

            name.Append(Encoding.UTF8.GetString(rest[..length])).Append('.');
            labels = rest[length..];
        }

        return labels.IsEmpty ? name.ToString().TrimEnd('.') : name.ToString();
    }

    /// <summary>The labels of a name that is well formed or empty.</summary>
    public static byte[] Write(string name) => name.Length == 0
        ? []
        : [.. name.Split('.').Select(Encoding.UTF8.GetBytes).SelectMany(label => label.Prepend((byte)label.Length))];
}
