using System.Text;

namespace ZtpAppliance.Ztp.Identity;

/// <summary>
/// Where a switch is cabled, as a DHCP relay tells it (RFC 3046; for DHCPv6, remote-id and interface-id).
/// The default value means that no relay said.
/// </summary>
public readonly record struct RelayPort(string? RemoteId, string? CircuitId)
{
    public bool IsKnown => RemoteId is not null || CircuitId is not null;

    /// <summary>Each id as text if it is printable ASCII, else as hex such as <c>00:04:00:0a</c>.</summary>
    public static RelayPort From(ReadOnlySpan<byte> remoteId, ReadOnlySpan<byte> circuitId) =>
        new(TextOf(remoteId), TextOf(circuitId));

    public bool Equals(RelayPort other) => StringComparer.OrdinalIgnoreCase.Equals(RemoteId, other.RemoteId)
        && StringComparer.OrdinalIgnoreCase.Equals(CircuitId, other.CircuitId);

    public override int GetHashCode() => HashCode.Combine(
        RemoteId?.GetHashCode(StringComparison.OrdinalIgnoreCase), CircuitId?.GetHashCode(StringComparison.OrdinalIgnoreCase));

    public override string ToString() => $"{RemoteId} {CircuitId}".Trim();

    internal static string? TextOf(ReadOnlySpan<byte> id) => id switch
    {
        [] => null,
        _ when !id.ContainsAnyExceptInRange((byte)' ', (byte)'~') => Encoding.ASCII.GetString(id),
        _ => BitConverter.ToString(id.ToArray()).Replace('-', ':').ToLowerInvariant(),
    };
}
