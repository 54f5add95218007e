using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>Reads what a test expects to be well formed.</summary>
internal static class Read
{
    public static Address Ip(string text) => Address.Parse(text);

    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    public static Message4 V4(byte[] packet) =>
        Codec4.TryParse(packet, out var message, out var fault) ? message : throw new FormatException(fault);

    public static Message6 V6(byte[] packet) =>
        Codec6.TryParse(packet, out var message, out var fault) ? message : throw new FormatException(fault);

    /// <summary>The only address or prefix of the only IA.</summary>
    public static IaEntry Entry(this Message6 message) => Assert.Single(Assert.Single(message.ReadAssociations()).Entries);

    public static StatusCode? TopStatus(this Message6 message) => Status.TryParse(message.Options.Bytes(Code6.StatusCode).Span)?.Code;
}
