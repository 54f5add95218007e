using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>Writes the messages of a DHCPv4 client whose MAC is 02:00:00:00:00:00 plus its number.</summary>
internal sealed record Client4(int Number, string? Relay = null)
{
    private static int _transactions;

    public MacAddress Mac => new(0x02_00_00_00_00_00 + (ulong)Number);

    public RawOption[] Options { get; init; } = [];

    public Client4 With(int code, params byte[] data) =>
        this with { Options = [.. Options.Where(option => option.Code != code), new(code, data)] };

    public Client4 With(int code, string text) => With(code, Encoding.UTF8.GetBytes(text));

    public Client4 With(int code, Address address) => With(code, address.ToBytes());

    public Client4 Asking(params byte[] codes) => With(Code4.ParameterRequestList, codes);

    /// <summary>With an option 82 of these sub-options.</summary>
    public Client4 Behind(OptionList agent) => With(Code4.RelayAgentInformation, Tlv.Write(Family.V4, agent));

    public Message4 Discover() => Message(MessageType4.Discover);

    public Message4 Select(Message4 offer) => Select(offer.YourAddress, offer.ServerId);

    public Message4 Select(Address address, Address? server = null) =>
        With(Code4.RequestedAddress, address).With(Code4.ServerId, server ?? Rig.Server4).Message(MessageType4.Request);

    public Message4 Reboot(Address address) => With(Code4.RequestedAddress, address).Message(MessageType4.Request);

    public Message4 Renew(Address address) => Message(MessageType4.Request, address);

    public Message4 Release(Address address) => With(Code4.ServerId, Rig.Server4).Message(MessageType4.Release, address);

    public Message4 Decline(Address address) =>
        With(Code4.RequestedAddress, address).With(Code4.ServerId, Rig.Server4).Message(MessageType4.Decline);

    public Message4 Message(MessageType4 type, Address own = default)
    {
        var message = new Message4
        {
            Type = type,
            TransactionId = (uint)Interlocked.Increment(ref _transactions),
            HardwareAddress = Mac.ToBytes(),
            ClientAddress = own,
            RelayAddress = Relay is null ? default : Address.Parse(Relay),
            Hops = (byte)(Relay is null ? 0 : 1),
        };
        Array.ForEach(Options, option => message.Options.Add(option.Code, option.Data));
        return message;
    }
}
