using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>Writes the messages of a DHCPv6 client whose DUID-LL holds the MAC 02:00:00:00:00:00 plus its number.</summary>
internal sealed record Client6(int Number)
{
    private static int _transactions;

    public Identifier Id { get; init; } = Duid.LinkLayer(new MacAddress(0x02_00_00_00_00_00 + (ulong)Number));

    public IdentityAssociation[] Wants { get; init; } = [new(Code6.IaNa, 1)];

    public Relay6[] Relays { get; init; } = [];

    public RawOption[] Options { get; init; } = [];

    public Client6 With(int code, params byte[] data) => this with { Options = [.. Options, new(code, data)] };

    public Client6 Asking(params byte[] codes) => With(Code6.OptionRequest, [.. codes.SelectMany(code => new byte[] { 0, code })]);

    public Client6 Wanting(int code, params IaEntry[] hints) => this with { Wants = [new(code, 1) { Entries = [.. hints] }] };

    /// <summary>With one more relay, nearer the server than the others.</summary>
    public Client6 Behind(string link, OptionList? options = null) => this with
    {
        Relays = [new((byte)Relays.Length, Address.Parse(link), Address.Parse("fe80::2")) { Options = options ?? [] }, .. Relays],
    };

    public Message6 Solicit() => Message(MessageType6.Solicit);

    /// <summary>A message about the leases in an earlier answer.</summary>
    public Message6 Follow(MessageType6 type, Message6 answer) =>
        (this with { Wants = [.. answer.ReadAssociations().Select(ia => ia with { Status = null })] })
            .Message(type, type is MessageType6.Rebind or MessageType6.Confirm ? default : new(answer.ServerId.Span));

    public Message6 Message(MessageType6 type, Identifier server = default)
    {
        var message = new Message6 { Type = type, TransactionId = (uint)Interlocked.Increment(ref _transactions), Relays = Relays };
        foreach (var (code, id) in new[] { (Code6.ClientId, Id), (Code6.ServerId, server) }.Where(option => !option.Item2.IsEmpty))
        {
            message.Options.Add(code, id.Memory);
        }

        Array.ForEach(type == MessageType6.InformationRequest ? [] : Wants, message.Add);
        Array.ForEach(Options, option => message.Options.Add(option.Code, option.Data));
        return message;
    }
}
