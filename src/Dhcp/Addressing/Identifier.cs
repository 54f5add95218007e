namespace ZtpAppliance.Dhcp.Addressing;

/// <summary>
/// Bytes that name a client (hardware address, client id, DUID), compared by content. The default value is empty.
/// </summary>
public readonly struct Identifier : IEquatable<Identifier>
{
    private readonly byte[]? _bytes;

    /// <summary>Copies the bytes.</summary>
    public Identifier(ReadOnlySpan<byte> bytes) => _bytes = bytes.IsEmpty ? null : bytes.ToArray();

    public ReadOnlySpan<byte> Span => _bytes;

    public ReadOnlyMemory<byte> Memory => _bytes;

    public int Length => Span.Length;

    public bool IsEmpty => _bytes is null;

    public static bool operator ==(Identifier left, Identifier right) => left.Equals(right);

    public static bool operator !=(Identifier left, Identifier right) => !left.Equals(right);

    /// <summary>The hash of an identifier with these bytes, for look-ups that make no copy.</summary>
    public static int Hash(ReadOnlySpan<byte> bytes)
    {
        var hash = default(HashCode);
        hash.AddBytes(bytes);
        return hash.ToHashCode();
    }

    public bool Equals(Identifier other) => Span.SequenceEqual(other.Span);

    public override bool Equals(object? obj) => obj is Identifier other && Equals(other);

    public override int GetHashCode() => Hash(Span);

    /// <summary>Lower-case hex with colons, as in <c>01:ab:cd</c>.</summary>
    public override string ToString() => BitConverter.ToString(_bytes ?? []).Replace('-', ':').ToLowerInvariant();
}
