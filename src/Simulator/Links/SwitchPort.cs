using System.Numerics;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Simulator.Links;

/// <summary>The DHCP client of one management port.</summary>
internal sealed class SwitchPort(SwitchSpec spec, int number, Link link)
{
    // Sent bare, without the inner length that RFC 3004 and RFC 8415 ask for, as the switch does.
    private const string UserClass = "NVOS-ZTP";

    private static readonly byte[] Wanted4 =
    [
        Code4.SubnetMask, Code4.Routers, Code4.NameServers, Code4.LogServers, Code4.Hostname, Code4.DomainName,
        Code4.TftpServerName, Code4.BootFileName,
    ];

    public MacAddress Mac { get; } = new(spec.Mac.Value + (ulong)number);

    public (string RemoteId, string CircuitId)? CabledTo => number == 0 ? spec.CabledTo : null;

    /// <param name="ztp">Whether ZTP is running; once it has ended the switch no longer says what it is.</param>
    public async Task<PortLease> LeaseAsync(bool ztp, CancellationToken cancellation)
    {
        var lease = link.Family == Family.V4 ? await Lease4Async(ztp, cancellation) : await Lease6Async(ztp, cancellation);
        await link.AdoptAsync(lease);
        return lease;
    }

    // With a scheme in 67 the switch ignores 66. It never reads the BOOTP file field.
    private static string? BootUrl(string? server, string? file) =>
        file is null || file.Contains("://", StringComparison.Ordinal) ? file
        : server is null ? null
        : $"tftp://{server}/{file}";

    private static System.Net.IPAddress? FirstAddress(OptionList options, int code) =>
        options.Bytes(code).Span is { Length: >= 4 } bytes ? new(bytes[..4]) : null;

    private async Task<PortLease> Lease4Async(bool ztp, CancellationToken cancellation)
    {
        using var transaction = link.Begin();
        var offer = await AskAsync(MessageType4.Discover, null, "no DHCP server made an offer");
        var answer = await AskAsync(MessageType4.Request, offer, "the DHCP server did not answer its request");
        var options = answer.Options;
        return answer.Type == MessageType4.Nak
            ? throw new StepException("the DHCP server refused the address that it had offered")
            : new(
                answer.YourAddress.ToIPAddress(),
                BitOperations.PopCount(options.Number(Code4.SubnetMask) ?? uint.MaxValue),
                BootUrl(options.Text(Code4.TftpServerName), options.Text(Code4.BootFileName)),
                options.Text(Code4.Hostname),
                options.Text(Code4.DomainName),
                FirstAddress(options, Code4.ServerId),
                FirstAddress(options, Code4.Routers),
                FirstAddress(options, Code4.LogServers));

        Task<Message4> AskAsync(MessageType4 type, Message4? offered, string silence) => transaction.AskAsync(
            () => link.SendAsync(Compose(type, transaction.Id, offered, ztp), this, cancellation),
            bytes => Codec4.TryParse(bytes, out var reply, out _) && reply.IsReply && MacAddress.From(reply.HardwareAddress.Span) == Mac
                && (offered is null ? reply.Type == MessageType4.Offer : reply.Type is MessageType4.Ack or MessageType4.Nak)
                ? reply
                : null,
            silence,
            cancellation);
    }

    private Message4 Compose(MessageType4 type, uint transaction, Message4? offer, bool ztp)
    {
        var message = new Message4 { Type = type, TransactionId = transaction, HardwareAddress = Mac.ToBytes() };
        if (offer is not null)
        {
            message.Options.Add(Code4.ServerId, offer.Options.Bytes(Code4.ServerId));
            message.Options.Add(Code4.RequestedAddress, offer.YourAddress);
        }

        message.Options.Add(Code4.Hostname, SwitchReport.FactoryHostname);
        message.Options.Add(Code4.ParameterRequestList, Wanted4);
        if (ztp)
        {
            message.Options.Add(Code4.ClientId, $"NVOS##{spec.Product}##{spec.Serial}");
            message.Options.Add(Code4.UserClass, UserClass);
        }

        return message;
    }

    private async Task<PortLease> Lease6Async(bool ztp, CancellationToken cancellation)
    {
        var advertise = await AskAsync(MessageType6.Solicit, null, "no DHCPv6 server offered an address");
        var reply = await AskAsync(MessageType6.Request, advertise, "the DHCPv6 server did not grant its request");

        // DHCPv6 tells no prefix length; 64 stands in for what a router would advertise.
        return new(Granted(reply)[0].Address.ToIPAddress(), 64, reply.Options.Text(Code6.BootFileUrl));

        static List<IaEntry> Granted(Message6? message) =>
            [.. message?.ReadAssociations().SelectMany(association => association.Entries).Where(entry => entry.ValidLifetime > 0) ?? []];

        async Task<Message6> AskAsync(MessageType6 type, Message6? offered, string silence)
        {
            using var transaction = link.Begin();
            var message = new Message6 { Type = type, TransactionId = transaction.Id };
            message.Options.Add(Code6.ClientId, Duid.LinkLayer(Mac).Memory);
            message.Options.AddUInt16(Code6.ElapsedTime, 0);
            message.Options.AddUInt16(Code6.OptionRequest, Code6.BootFileUrl);
            message.Add(new IdentityAssociation(Code6.IaNa, (uint)Mac.Value) { Entries = Granted(offered) });
            if (offered is not null)
            {
                message.Options.Add(Code6.ServerId, offered.ServerId);
            }

            if (ztp)
            {
                message.Options.Add(Code6.UserClass, UserClass);
            }

            var expected = offered is null ? MessageType6.Advertise : MessageType6.Reply;
            return await transaction.AskAsync(
                () => link.SendAsync(message, this, cancellation),
                bytes => Codec6.TryParse(bytes, out var answer, out _) && answer.Type == expected
                    && Granted(answer).Count > 0 ? answer : null,
                silence,
                cancellation);
        }
    }
}
