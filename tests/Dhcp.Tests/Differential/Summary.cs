using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Tests.Differential;

/// <summary>
/// All that a message says, as text. It leaves out the order of options, status texts, and where we follow the RFC and Kea
/// does not.
/// </summary>
internal static class Summary
{
    public static string Of(Message4? message) => message is null
        ? "silence"
        : $"{message.Type} chaddr={Hex(message.HardwareAddress)} ciaddr={message.ClientAddress} yiaddr={message.YourAddress} "
            + $"siaddr={message.NextServer} giaddr={message.RelayAddress} hops={message.Hops} "
            + $"broadcast={message.Broadcast || message.Type == MessageType4.Nak} " // Kea leaves the bit off a relayed NAK.
            + $"sname={Hex(message.ServerName)} file={Hex(message.BootFile)} "
            + Join(message.Options.Select(option => option.Code == Code4.ClientFqdn
                ? $"81={Hex(option.Data[..1])}:{Hex(option.Data[3..])}" // Kea echoes the two result codes.
                : Plain(option)));

    public static string Of(Message6? message) => message is null
        ? "silence"
        : string.Concat(message.Relays.Select(Of))
            + $"{message.Type} "
            + Join(message.Options.Select(option =>
                IdentityAssociation.TryParse(option) is { } association ? Of(association)
                : option.Code == Code6.StatusCode ? Of(Status.TryParse(option.Data.Span))
                : Plain(option)));

    // Success is what no status means, and so is an IA that holds nothing else.
    private static string Of(Status? status) => status?.Code is null or StatusCode.Success ? "" : $"{status.Code}";

    private static string Of(IdentityAssociation ia) => ia.Entries.Count == 0 && Of(ia.Status) == ""
        ? ""
        : $"ia{ia.Code}({ia.Iaid} t1={ia.T1} t2={ia.T2} {Of(ia.Status)} "
            + Join(ia.Entries.Select(Of))
            + ")";

    private static string Of(IaEntry entry) =>
        $"{entry.Address}/{entry.PrefixLength},{entry.PreferredLifetime},{entry.ValidLifetime},{Hex(entry.Options)}";

    private static string Of(Relay6 relay) =>
        $"[{relay.HopCount} {relay.LinkAddress} {relay.PeerAddress} {Join(relay.Options.Select(Plain))}] ";

    private static string Plain(RawOption option) => $"{option.Code}={Hex(option.Data)}";

    private static string Join(IEnumerable<string> parts) =>
        string.Join(' ', parts.Where(part => part != "").Order(StringComparer.Ordinal));

    private static string Hex(ReadOnlyMemory<byte> bytes) => Convert.ToHexStringLower(bytes.Span);
}
