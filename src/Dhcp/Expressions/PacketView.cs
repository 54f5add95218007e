using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>
/// A request as expressions see it. A view belongs to one thread and is meant to be used for packet after packet: it owns
/// the space in which values are computed, so that evaluating allocates nothing. Members of the other family are never read.
/// </summary>
public abstract class PacketView
{
    public ClassSet Classes { get; } = new();

    public abstract int MessageType { get; }

    public abstract uint TransactionId { get; }

    public abstract string InterfaceName { get; }

    /// <summary>The source of the IP packet.</summary>
    public abstract Address Source { get; }

    public abstract Address Destination { get; }

    /// <summary>The length of the UDP payload.</summary>
    public abstract int Length { get; }

    /// <summary>DHCPv4: the fixed part of the message, from op to the end of chaddr at least (RFC 2131 2).</summary>
    public virtual ReadOnlySpan<byte> Header => [];

    /// <summary>DHCPv6: how many relays the message came through.</summary>
    public virtual int RelayCount => 0;

    internal Scratch Scratch { get; } = new();

    /// <summary>An option of the client's message, without code and length. DHCPv4 parts are joined (RFC 3396).</summary>
    /// <param name="instance">From 0. Only DHCPv6 has more than one.</param>
    public abstract bool TryGetOption(int code, int instance, out ReadOnlySpan<byte> value);

    /// <summary>
    /// DHCPv6: one Relay-forward message as it arrived, from its type to the end of its options (RFC 8415 9).
    /// </summary>
    /// <param name="index">0 is the relay nearest the server.</param>
    public virtual ReadOnlySpan<byte> Relay(int index) => [];
}
