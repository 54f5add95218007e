using System.Buffers.Binary;
using System.Net;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Addressing;

public enum Family : byte
{
    V4 = 4,
    V6 = 6,
}

/// <summary>
/// An IPv4 or IPv6 address as a number. The default value is 0.0.0.0; every IPv4 address sorts before every IPv6 one.
/// </summary>
public readonly record struct Address : IComparable<Address>
{
    // Two halves, because a UInt128 field would be aligned to 16 bytes and make every lease larger.
    private readonly ulong _high;
    private readonly ulong _low;
    private readonly bool _isV6;

    public Address(Family family, UInt128 value)
    {
        _isV6 = family == Family.V6;
        _high = _isV6 ? (ulong)(value >> 64) : 0;
        _low = _isV6 ? (ulong)value : (uint)value;
    }

    public static Address AnyV6 => new(Family.V6, 0);

    public static Address Broadcast => V4(uint.MaxValue);

    public Family Family => _isV6 ? Family.V6 : Family.V4;

    public UInt128 Value => new(_high, _low);

    /// <summary>32 or 128.</summary>
    public int Bits => _isV6 ? 128 : 32;

    /// <summary>4 or 16.</summary>
    public int Length => Bits / 8;

    /// <summary>0.0.0.0 or <c>::</c>.</summary>
    public bool IsUnspecified => (_high | _low) == 0;

    public bool IsLinkLocal => _isV6 ? _high >> 54 == 0xfe80 >> 6 : _low >> 16 == 0xa9fe;

    public bool IsMulticast => _isV6 ? _high >> 56 == 0xff : _low >> 28 == 0xe;

    public bool IsLoopback => _isV6 ? (_high, _low) == (0, 1) : _low >> 24 == 127;

    public static bool operator <(Address left, Address right) => left.CompareTo(right) < 0;

    public static bool operator >(Address left, Address right) => left.CompareTo(right) > 0;

    public static bool operator <=(Address left, Address right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Address left, Address right) => left.CompareTo(right) >= 0;

    public static Address V4(uint value) => new(Family.V4, value);

    /// <summary>The address in exactly 4 or 16 bytes, in network order.</summary>
    public static Address From(ReadOnlySpan<byte> bytes) => bytes.Length switch
    {
        4 => V4(BinaryPrimitives.ReadUInt32BigEndian(bytes)),
        16 => new(Family.V6, BinaryPrimitives.ReadUInt128BigEndian(bytes)),
        _ => throw new ArgumentException($"An address has 4 or 16 bytes, not {bytes.Length}.", nameof(bytes)),
    };

    public static Address From(IPAddress address)
    {
        Span<byte> bytes = stackalloc byte[16];
        address.TryWriteBytes(bytes, out var length);
        return From(bytes[..length]);
    }

    /// <summary>Reads an address as strictly as <see cref="IpText.Address"/>; null if it is none.</summary>
    public static Address? TryParse(string text) => IpText.Address(text) is { } address ? From(address) : null;

    public static Address Parse(string text) => TryParse(text) ?? throw new FormatException($"'{text}' is not an IP address.");

    /// <summary>The address that many places further on, wrapping round at the end of the family.</summary>
    public Address Plus(UInt128 offset) => new(Family, Value + offset);

    public void CopyTo(Span<byte> destination)
    {
        if (_isV6)
        {
            BinaryPrimitives.WriteUInt128BigEndian(destination, Value);
        }
        else
        {
            BinaryPrimitives.WriteUInt32BigEndian(destination, (uint)_low);
        }
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[Length];
        CopyTo(bytes);
        return bytes;
    }

    public IPAddress ToIPAddress()
    {
        Span<byte> bytes = stackalloc byte[16];
        CopyTo(bytes);
        return new(bytes[..Length]);
    }

    public int CompareTo(Address other) => _isV6 != other._isV6 ? _isV6.CompareTo(other._isV6) : Value.CompareTo(other.Value);

    // Clients choose the addresses that they ask for, so the hash is seeded per process.
    public override int GetHashCode() => HashCode.Combine((uint)_low, (uint)(_low >> 32), _high);

    public override string ToString() => ToIPAddress().ToString();
}
