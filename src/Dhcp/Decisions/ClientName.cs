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
            // We never update DNS, and say so. Both result codes are 255 (RFC 4702 section 2.2).
            var full = Choose(exchange, fqdn, fqdn.EndsWith('.'), address) is { } chosen ? chosen.TrimEnd('.') + '.' : "";
            var encoded = full.Length == 0 ? [] : (flags & CanonicalEncoding4) != 0 ? DomainName.Write(full) : Encoding.UTF8.GetBytes(full);
            return new(full, new(Code4.ClientFqdn, (byte[])[(byte)(Refusal(flags) | NoUpdates4 | (flags & CanonicalEncoding4)), 255, 255, .. encoded]));
        }

        var asked = options.Text(Code4.Hostname);
        return Choose(exchange, asked, asked?.Contains('.', StringComparison.Ordinal) == true, address) is { } name
            ? new(name, new(Code4.Hostname, Encoding.UTF8.GetBytes(name)))
            : new("", null);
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

        var full = name is null ? "" : name.TrimEnd('.') + '.';
        var flags = (byte)(Refusal(sent.IsEmpty ? default : sent[0]) | NoUpdates6);
        return new(full, new(Code6.ClientFqdn, (byte[])[flags, .. name is null ? [] : DomainName.Write(full)]));
    }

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
            : generate && address is { } given ? Qualify($"{rules.GeneratedPrefix}-{given.ToString().Replace('.', '-').Replace(':', '-')}", rules)
            : generate || sent is null ? null
            : isFull ? rules.Sanitize(sent)
            : Qualify(rules.Sanitize(sent), rules).ToLowerInvariant();
        return name is not null && DomainName.IsWellFormed(name) ? name : null;
    }

    private static string Qualify(string name, HostnameRules rules) =>
        rules.QualifyingSuffix.TrimEnd('.') is not { Length: > 0 } suffix
        || name.EndsWith('.') || name.EndsWith($".{suffix}", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"{name}.{suffix}";
}
