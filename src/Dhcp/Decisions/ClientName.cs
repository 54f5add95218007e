using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>A client's name, and the option that tells it: 12, or the FQDN option if that is what the client speaks.</summary>
/// <param name="Hostname">Empty for none.</param>
internal readonly record struct ClientName(string Hostname, RawOption? Option)
{
    // The flags of RFC 4702 section 2.1 and RFC 4704 section 4.1.
    private const byte ServerUpdates = 1;
    private const byte Overridden = 2;
    private const byte CanonicalEncoding4 = 4;
    private const byte NoUpdates4 = 8;
    private const byte NoUpdates6 = 4;

    /// <param name="address">What a generated name is made from; null if the client gets no address.</param>
    public static ClientName For(Exchange exchange, Address? address) =>
        exchange.Request.V4 is null ? For6(exchange, address) : For4(exchange, address);

    private static ClientName For4(Exchange exchange, Address? address)
    {
        var options = exchange.Request.Options;
        if (options.Bytes(Code4.ClientFqdn).Span is [var flags, _, _, .. var sent]
            && ((flags & CanonicalEncoding4) != 0 ? DomainName.Read(sent) : Encoding.UTF8.GetString(sent)) is { } fqdn)
        {
            return Fqdn4(Full(Choose(exchange, fqdn, fqdn.EndsWith('.'), address)), flags);
        }

        var asked = options.Text(Code4.Hostname);
        return Choose(exchange, asked, asked?.Contains('.', StringComparison.Ordinal) == true, address) is { } name
            ? new(name, new(Code4.Hostname, Encoding.UTF8.GetBytes(name)))
            : new("", null);
    }

    // We never update DNS, and say so. Both result codes are 255 (RFC 4702 section 2.2).
    private static ClientName Fqdn4(string name, byte clientFlags)
    {
        var encoding = clientFlags & CanonicalEncoding4;
        var encoded = encoding == 0 ? Encoding.UTF8.GetBytes(name) : DomainName.Write(name);
        byte[] payload = [(byte)(Refusal(clientFlags) | NoUpdates4 | encoding), 255, 255, .. encoded];
        return new(name, new(Code4.ClientFqdn, payload));
    }

    private static ClientName For6(Exchange exchange, Address? address)
    {
        var sent = exchange.Request.Options.Bytes(Code6.ClientFqdn).Span;
        var fqdn = sent.IsEmpty ? null : DomainName.Read(sent[1..]);
        var name = Choose(exchange, fqdn, fqdn?.EndsWith('.') == true, address);
        if (fqdn is null && (name is null || !exchange.Request.AsksFor(Code6.ClientFqdn)))
        {
            return new(name ?? "", null);
        }

        byte[] payload = [(byte)(Refusal(sent.IsEmpty ? default : sent[0]) | NoUpdates6), .. DomainName.Write(Full(name))];
        return new(Full(name), new(Code6.ClientFqdn, payload));
    }

    private static string Full(string? name) => name is null ? "" : name.TrimEnd('.') + '.';

    private static int Refusal(byte clientFlags) => (clientFlags & ServerUpdates) != 0 ? Overridden : 0;

    /// <param name="sent">Null if the client sent no name, and empty if it asks for one.</param>
    private static string? Choose(Exchange exchange, string? sent, bool isFull, Address? address)
    {
        var (client, rules) = (exchange.Client, exchange.Settings.Hostnames);
        var generate = sent is null
            ? rules.Replace is ReplaceClientName.Always or ReplaceClientName.WhenNotPresent
            : sent is "" or "." || rules.Replace is ReplaceClientName.Always or ReplaceClientName.WhenPresent;
        var name = client.Reservation?.Hostname is { Length: > 0 } reserved ? Qualify(reserved, rules).ToLowerInvariant()
            : client.Advice.Hostname is { Length: > 0 } advised ? advised
            : generate && address is { } given ? Qualify(Generate(given, rules), rules)
            : generate || sent is null ? null
            : isFull ? rules.Sanitize(sent)
            : Qualify(rules.Sanitize(sent), rules).ToLowerInvariant();
        return name is not null && DomainName.IsWellFormed(name) ? name : null;
    }

    private static string Generate(Address address, HostnameRules rules) =>
        $"{rules.GeneratedPrefix}-{address.ToString().Replace('.', '-').Replace(':', '-')}";

    private static string Qualify(string name, HostnameRules rules) =>
        rules.QualifyingSuffix.TrimEnd('.') is not { Length: > 0 } suffix
        || name.EndsWith('.') || name.EndsWith($".{suffix}", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"{name}.{suffix}";
}
