using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;

namespace ZtpAppliance.Dhcp.Tests.Expressions;

/// <summary>A request made of just the parts that a test gives it.</summary>
internal sealed class FakePacket(params (int Code, byte[] Value)[] options) : PacketView
{
    private readonly byte[] _header = Convert.FromHexString(
        "01010600" + "00003039" + "00000000" + "c0000205" + "00000000" + "00000000" + "c0000201" + "123456abcdef" + new string(
            '0', 20));

    public byte[][] Relays { get; init; } = [];

    public override int MessageType => 1;

    public override uint TransactionId => 12345;

    public override string InterfaceName => "eth1";

    public override Address Source => Address.V4(0xc0000201);

    public override Address Destination => Address.Broadcast;

    public override int Length => 300;

    public override ReadOnlySpan<byte> Header => _header;

    public override int RelayCount => Relays.Length;

    public override ReadOnlySpan<byte> Relay(int index) => Relays[index];

    public override bool TryGetOption(int code, int instance, out ReadOnlySpan<byte> value)
    {
        foreach (var option in options)
        {
            if (option.Code == code && instance-- == 0)
            {
                value = option.Value;
                return true;
            }
        }

        value = [];
        return false;
    }
}
