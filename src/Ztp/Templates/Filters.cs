using System.Globalization;
using System.Net;
using System.Numerics;
using System.Text.Encodings.Web;
using Fluid;
using Fluid.Values;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>Liquid's own filters and ours for addresses. Each of ours takes an address with or without a prefix length.</summary>
internal static class Filters
{
    public static TemplateOptions Options { get; } = MakeOptions();

    private static TemplateOptions MakeOptions()
    {
        var options = new TemplateOptions
        {
            MaxSteps = Rendering.MaxStepCount,
            JsonSerializerOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping },
            TimeZone = TimeZoneInfo.Utc,

            // The same site must give the same files whenever it is asked.
            Now = () => DateTimeOffset.UnixEpoch,
        };
        options.Filters.Remove("date");
        options.Filters.Remove("format_date");
        Add(options, "ip_add", (text, arguments) => Offset(text, arguments.At(0).ToStringValue()));
        Add(options, "ip_address", (text, _) => AddressOf(text).ToString());
        Add(options, "network", (text, _) => NetworkOf(text).ToString());
        Add(options, "netmask", (text, _) => Netmask(text.All(char.IsAsciiDigit) ? $"0.0.0.0/{text}" : text));
        options.Filters.AddFilter("prefix", (input, _, _) => NumberValue.Create(NetworkOf(input.ToStringValue()).PrefixLength));
        Bound(options, "replace", (input, arguments) =>
            (long)Places(input.ToStringValue(), arguments.At(0).ToStringValue()) * arguments.At(1).ToStringValue().Length);
        Bound(options, "join", (input, arguments) =>
            input is ArrayValue list
                ? list.Values.Sum(item => (long)item.ToStringValue().Length + arguments.At(0).ToStringValue().Length)
                : 0);
        return options;
    }

    /// <summary>For a filter that multiplies its input, and so could fill the memory before its result can be measured.</summary>
    private static void Bound(TemplateOptions options, string name, Func<FluidValue, FilterArguments, long> length)
    {
        var filter = options.Filters.Single(pair => pair.Key == name).Value;
        options.Filters.AddFilter(name, (input, arguments, context) => length(input, arguments) <= Rendering.MaxCharacters
            ? filter(input, arguments, context)
            : throw new FormatException($"its result would have more than {Rendering.MaxValueLength} characters"));
    }

    private static int Places(string text, string part) => part.Length == 0 ? text.Length + 1 : text.AsSpan().Count(part);

    private static void Add(TemplateOptions options, string name, Func<string, FilterArguments, string> filter) =>
        options.Filters.AddFilter(name, (input, arguments, _) => new StringValue(filter(input.ToStringValue(), arguments)));

    private static IPAddress AddressOf(string text) => IpText.Network(text) is not null && IpText.Address(text.Split('/')[0]) is { } address
        ? address
        : throw new FormatException($"{Printable.Quote(text)} is not an IP address");

    private static IPNetwork NetworkOf(string text) => text.Contains('/') && IpText.Network(text) is { } network
        ? network
        : throw new FormatException($"{Printable.Quote(text)} is not an address with a prefix length, such as 198.51.100.11/24");

    private static string Offset(string text, string offset)
    {
        if (!BigInteger.TryParse(offset, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var step))
        {
            throw new FormatException($"the offset {Printable.Quote(offset)} is not a whole number");
        }

        var bytes = AddressOf(text).GetAddressBytes();
        var sum = FromNumber(new BigInteger(bytes, isUnsigned: true, isBigEndian: true) + step, bytes.Length);
        IPNetwork? network = text.Contains('/') ? NetworkOf(text) : null;
        return sum is null || network?.Contains(sum) == false
            ? throw new FormatException($"{text} plus {offset} lies outside the network")
            : network is null ? sum.ToString() : $"{sum}/{network.Value.PrefixLength}";
    }

    private static string Netmask(string text)
    {
        var network = NetworkOf(text);
        var length = network.BaseAddress.GetAddressBytes().Length;
        return FromNumber((BigInteger.One << (8 * length)) - (BigInteger.One << ((8 * length) - network.PrefixLength)), length)!.ToString();
    }

    private static IPAddress? FromNumber(BigInteger number, int length)
    {
        var bytes = new byte[length];
        return number.Sign >= 0 && number.GetByteCount(isUnsigned: true) is var used && used <= length
            && number.TryWriteBytes(bytes.AsSpan(length - used), out _, isUnsigned: true, isBigEndian: true)
            ? new(bytes)
            : null;
    }
}
