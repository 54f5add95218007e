using System.CommandLine;
using System.Globalization;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Explaining;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>The flags with which <c>explain</c> describes a DHCP client.</summary>
internal sealed class ClientOptions
{
    /// <summary>What fits the length byte of a sub-option of option 82.</summary>
    private const int MaxRelayId = 255;

    private readonly Option<string> _mac = Flag<string>("--mac", "MAC", "The client's MAC.");
    private readonly Option<string> _interface = Flag<string>("--interface", "IF", "The interface on which we hear it.");
    private readonly Option<string> _relay = Flag<string>("--relay", "ADDRESS", "Its relay's giaddr, or link address in DHCPv6.");
    private readonly Option<string> _circuit = Flag<string>("--circuit-id", "VALUE", "The relay's circuit-id, or interface-id.");
    private readonly Option<string> _remote = Flag<string>("--remote-id", "VALUE", "The relay's remote-id.");

    private readonly Option<string[]> _options4 = Flag<string[]>(
        "--option", "CODE=VALUE", "A DHCPv4 option that it sends, by code or name. A value is text, or hex after 0x. May be repeated.");

    private readonly Option<string[]> _options6 = Flag<string[]>("--option6", "CODE=VALUE", "The same for DHCPv6.");

    private readonly Option<string[]> _requests = Flag<string[]>(
        "--request", "CODE", "An option that it asks for besides the usual ones, by code or name. May be repeated.");

    public ClientOptions(Command command) => Array.ForEach(All, command.Options.Add);

    private Option[] All => [_mac, _interface, _relay, _circuit, _remote, _options4, _options6, _requests];

    public bool AreGiven(ParseResult parsed) => Array.Exists(All, option => parsed.GetResult(option) is not null);

    /// <summary>
    /// Whether the flags leave this family in: a relay's address, or options for one family alone, rule the other out.
    /// </summary>
    public bool Concern(ParseResult parsed, Family family) => ReadRelay(parsed) is { } relay
        ? relay.Family == family
        : Sent(parsed, family).Length > 0 || Sent(parsed, family == Family.V4 ? Family.V6 : Family.V4).Length == 0;

    /// <summary>The client with all that the flags say about it.</summary>
    public DescribedClient Describe(ParseResult parsed, DhcpConfiguration configuration, DescribedClient usual) => usual with
    {
        Mac = parsed.GetValue(_mac) is not { } mac ? usual.Mac
            : MacAddress.Parse(mac) ?? throw Mistake(_mac, mac, "Write a MAC such as 12:34:56:ab:cd:ef."),
        Interface = parsed.GetValue(_interface),
        Relay = ReadRelay(parsed),
        CircuitId = ReadId(parsed, _circuit) ?? usual.CircuitId,
        RemoteId = ReadId(parsed, _remote) ?? usual.RemoteId,
        Options = [.. usual.Options, .. Sent(parsed, configuration.Family).Select(text => ReadOption(text, configuration))],
        Requests = [.. usual.Requests, .. ReadRequests(parsed, configuration)],
    };

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static CommandException Mistake(Option flag, string value, string fix) =>
        new($"{flag.Name} is {Printable.Quote(value)}. {fix}", Cli.Usage);

    private static int? Code(string text, OptionCatalog catalog) => int.TryParse(text, CultureInfo.InvariantCulture, out var code)
        ? code > 0 && code < (catalog.Family == Family.V4 ? byte.MaxValue : ushort.MaxValue) ? code : null
        : catalog.Find(catalog.TopSpace, text)?.Code;

    private static byte[] Bytes(Option flag, string value) => !value.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
        ? Encoding.UTF8.GetBytes(value)
        : HexText.Parse(value) ?? throw Mistake(flag, value, "Write only hex digits after 0x.");

    private static Identifier? ReadId(ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) is not { } text ? null
        : Bytes(flag, text) is { Length: <= MaxRelayId } bytes ? new Identifier(bytes)
        : throw Mistake(flag, text, $"Keep it to {MaxRelayId} bytes.");

    private string[] Sent(ParseResult parsed, Family family) => parsed.GetValue(family == Family.V4 ? _options4 : _options6) ?? [];

    private Address? ReadRelay(ParseResult parsed) => parsed.GetValue(_relay) is not { } text ? null
        : Address.TryParse(text) is { IsUnspecified: false } relay ? relay
        : throw Mistake(_relay, text, "Write the relay's address on the client's link, such as 198.51.100.1.");

    private RawOption ReadOption(string text, DhcpConfiguration configuration)
    {
        var flag = configuration.Family == Family.V4 ? _options4 : _options6;
        return text.Split('=', 2) is not [var name, var value] || Code(name, configuration.Definitions) is not { } code
            ? throw Mistake(flag, text, "Write an option's code or name, '=' and its value, such as 60=PXEClient.")
            : Bytes(flag, value) is { Length: <= DatagramBatch.MaxPayload } bytes ? new(code, bytes)
            : throw Mistake(flag, text, $"Keep it to {DatagramBatch.MaxPayload} bytes.");
    }

    // A name or code that only the other family has is for that family.
    private IEnumerable<int> ReadRequests(ParseResult parsed, DhcpConfiguration configuration)
    {
        var other = OptionCatalog.Standard(configuration.Family == Family.V4 ? Family.V6 : Family.V4);
        foreach (var name in (parsed.GetValue(_requests) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            if (Code(name, configuration.Definitions) is { } code)
            {
                yield return code;
            }
            else if (Code(name, other) is null)
            {
                throw Mistake(_requests, name, "Write an option's code, or its name in the DHCP configuration, such as ntp-servers.");
            }
        }
    }
}
