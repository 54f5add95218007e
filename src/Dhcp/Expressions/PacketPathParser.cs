using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Reads the terms that name a part of the request, such as <c>relay4[1].hex</c> or <c>pkt4.mac</c>.</summary>
internal sealed class PacketPathParser(Tokens tokens, OptionCatalog definitions)
{
    private const int RelayAgentInformation = 82;
    private const int MaxRelayLevel = 32;

    private readonly Family _family = definitions.Family;

    public bool UsesDump { get; private set; }

    /// <summary>Null, with nothing taken, if no such term starts here.</summary>
    public Term? TryParse()
    {
        var word = tokens.Peek;
        Func<Term>? parse = word switch
        {
            "option" => Option,
            "relay4" => () => SubOption(new OptionPart(RelayAgentInformation, isText: false), 0, null),
            "relay6" => Relay6,
            "pkt" or "pkt4" or "pkt6" => () => Field(word),
            "vendor" => () => Vendor(VendorBlocks.OptionCode(_family)),
            "vendor-class" => () => Vendor(VendorBlocks.ClassCode(_family)),
            _ => null,
        };
        if (parse is null)
        {
            return null;
        }

        if (tokens.Take()[^1] == (_family == Family.V4 ? '6' : '4'))
        {
            throw new ExpressionException($"'{word}' is for DHCPv{word[^1]} only", $"Use {word[..^1]}{(int)_family}.");
        }

        return parse();
    }

    private Term Option()
    {
        var (code, definition) = Code(definitions.TopSpace);
        var option = new OptionPart(code, definition is { Fields: [FieldType.String] });
        tokens.Expect(".");
        if (!tokens.TryTake("option"))
        {
            return Representation(option, code, definition);
        }

        return code == VendorBlocks.OptionCode(_family)
            ? SubOption(new VendorPart(_family, code, 0), 0, null)
            : SubOption(option, definition?.FixedLength ?? 0, definition?.Encapsulates);
    }

    private Term SubOption(PacketPart container, int offset, string? space)
    {
        var (code, definition) = Code(space);
        tokens.Expect(".");
        return Representation(new SubOptionPart(container, offset, _family, code), code, definition);
    }

    private Term Representation(PacketPart part, int code, OptionDefinition? definition)
    {
        var form = tokens.Choice("hex", "text", "exists");
        if (form != "text" || definition is { Fields: [FieldType.String] })
        {
            return form == "exists" ? new Exists(part) : part;
        }

        UsesDump = true;
        return definition is null or { Fields: [FieldType.Binary] }
            ? new Dump(part, code, _family == Family.V4 ? 3 : 5)
            : throw new ExpressionException(
                $"{definition.Name} is not text, so its '.text' would be Kea's debugging output",
                "Use '.hex', with addrtotext() or the like.");
    }

    private (int Code, OptionDefinition? Definition) Code(string? space)
    {
        tokens.Expect("[");
        var named = space is not null && tokens.Peek is [>= 'A', ..] ? Named(space, tokens.Take()) : null;
        var code = named?.Code ?? (int)tokens.Integer(0, SubOptions.LongestPayload(_family));
        tokens.Expect("]");
        return (code, named ?? (space is null ? null : definitions.Find(space, code)));
    }

    private OptionDefinition Named(string space, string name) => definitions.Find(space, name) ?? throw new ExpressionException(
        $"no option is named {Printable.Quote(name)}",
        Spelling.Nearest(name, definitions.Names(space)) is { } nearest ? $"Did you mean '{nearest}'?" : "Use its code.");

    private Term Relay6()
    {
        tokens.Expect("[");
        var level = (int)tokens.Integer(-MaxRelayLevel, MaxRelayLevel - 1);
        tokens.Expect("]", ".");
        return tokens.Choice("option", "peeraddr", "linkaddr") switch
        {
            "option" => SubOption(new RelayPart(level, RelayPart.Options), 0, definitions.TopSpace),
            "peeraddr" => new RelayPart(level, RelayPart.PeerAddress),
            _ => new RelayPart(level, RelayPart.LinkAddress),
        };
    }

    private PacketField Field(string packet)
    {
        tokens.Expect(".");
        var names = PacketField.ByName.Keys.Select(key => key.Split('.')).Where(parts => parts[0] == packet)
            .Select(parts => parts[1]);
        return PacketField.ByName[$"{packet}.{tokens.Choice([.. names])}"];
    }

    private Term Vendor(int code)
    {
        if (tokens.TryTake("."))
        {
            tokens.Expect("enterprise");
            return new Substring(new OptionPart(code, isText: false), 0, sizeof(uint));
        }

        tokens.Expect("[");
        var enterprise = tokens.TryTake("*") ? 0 : (uint)tokens.Integer(0, uint.MaxValue);
        tokens.Expect("]", ".");
        var block = new VendorPart(_family, code, enterprise);
        return tokens.Choice("exists", code == VendorBlocks.OptionCode(_family) ? "option" : "data") switch
        {
            "exists" => new Exists(block),
            "option" => SubOption(block, 0, $"vendor-{enterprise}"),
            _ => new VendorClassData(_family, enterprise, DataIndex()),
        };
    }

    private int DataIndex()
    {
        if (!tokens.TryTake("["))
        {
            return 0;
        }

        var index = (int)tokens.Integer(0, byte.MaxValue);
        tokens.Expect("]");
        return index;
    }
}
