using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ZtpAppliance.Platform;

/// <summary>Reads addresses that people typed. <see cref="IPAddress.Parse(string)"/> would take "10.1" and read "010" as octal.</summary>
public static class IpText
{
    /// <summary>A dotted quad without leading zeros, or an IPv6 address without brackets, port or zone; else null.</summary>
    public static IPAddress? Address(string text)
    {
        text = text.Trim();
        return IPAddress.TryParse(text, out var address)
            && (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() == text : text.AsSpan().IndexOfAny('[', '%') < 0)
            ? address
            : null;
    }

    /// <summary>A network in prefix notation, with any host bits cleared; a bare address is a network of one.</summary>
    public static IPNetwork? Network(string text)
    {
        var parts = text.Split('/', 2, StringSplitOptions.TrimEntries);
        if (Address(parts[0]) is not { } address)
        {
            return null;
        }

        var bits = address.AddressFamily == AddressFamily.InterNetwork ? 32 : 128;
        var length = bits;
        return parts.Length == 1 || (int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out length) && length <= bits)
            ? new IPNetwork(address, length)
            : null;
    }

    /// <summary>The address itself where a dual-stack socket reports an IPv4 peer as <c>::ffff:a.b.c.d</c>.</summary>
    public static IPAddress Unmapped(this IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    /// <summary>The address as leases, rules and URLs have it: unmapped, and without the zone of a link-local one.</summary>
    public static IPAddress Bare(this IPAddress address) => address.IsIPv6LinkLocal ? new(address.GetAddressBytes()) : address.Unmapped();
}
