using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>
/// Walks the enterprises in a request's vendor or vendor class option. DHCPv4 packs them all into one option (RFC 3925 3
/// and 4); DHCPv6 repeats the option (RFC 8415 21.16 and 21.17).
/// </summary>
internal ref struct VendorBlocks(PacketView packet, Family family, int code)
{
    private ReadOnlySpan<byte> _rest;
    private int _instance;

    public uint Enterprise { get; private set; }

    public ReadOnlySpan<byte> Data { get; private set; }

    public static int OptionCode(Family family) => family == Family.V4 ? 125 : 17;

    public static int ClassCode(Family family) => family == Family.V4 ? 124 : 16;

    /// <summary>Moves to the next block of this enterprise; 0 stands for any.</summary>
    public bool MoveTo(uint enterprise)
    {
        while (MoveNext())
        {
            if (enterprise == 0 || enterprise == Enterprise)
            {
                return true;
            }
        }

        return false;
    }

    private bool MoveNext()
    {
        if ((_rest.IsEmpty && !packet.TryGetOption(code, _instance++, out _rest)) || _rest.Length < sizeof(uint))
        {
            return false;
        }

        Enterprise = BinaryPrimitives.ReadUInt32BigEndian(_rest);
        var body = _rest[sizeof(uint)..];
        var (start, end) = family == Family.V4 && !body.IsEmpty ? (1, Math.Min(1 + body[0], body.Length)) : (0, body.Length);
        Data = body[start..end];
        _rest = body[end..];
        return true;
    }
}
