using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Shows expressions the request that is being decided.</summary>
internal sealed class RequestView : PacketView
{
    public ClientRequest Request { get; set; } = null!;

    public override int MessageType => Request.V4 is { } v4 ? (int)v4.Type : (int)Request.V6!.Type;

    public override uint TransactionId => Request.TransactionId;

    public override string InterfaceName => Request.Interface;

    public override Address Source => Request.Arrival.Source;

    public override Address Destination => Request.Arrival.Destination;

    public override int Length => Request.Packet.Length;

    public override ReadOnlySpan<byte> Header => Request.Packet.Span;

    public override int RelayCount => Request.V6?.Relays.Count ?? 0;

    public override bool TryGetOption(int code, int instance, out ReadOnlySpan<byte> value)
    {
        foreach (var option in Request.Options.Span)
        {
            if (option.Code == code && instance-- == 0)
            {
                value = option.Data.Span;
                return true;
            }
        }

        value = [];
        return false;
    }

    public override ReadOnlySpan<byte> Relay(int index)
    {
        var wrapping = Request.Packet;
        for (var depth = 0; depth < index; depth++)
        {
            wrapping = Tlv.Find(Family.V6, wrapping[Codec6.RelayHeaderLength..], Code6.RelayMessage).GetValueOrDefault();
        }

        return wrapping.Span;
    }
}
