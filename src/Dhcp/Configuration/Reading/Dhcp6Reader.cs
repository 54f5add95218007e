using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads the global keys that only DHCPv6 has.</summary>
internal static class Dhcp6Reader
{
    // The one option that IANA lists as relay-supplied (RFC 6440).
    private const int ErpLocalDomainName = 65;

    // A DUID has at most 128 bytes after its type (RFC 8415 11.1), and up to six of them are other fields.
    private const int LongestServerIdentifier = 122;

    private static readonly MacSource[] AnySource = Enum.GetValues<MacSource>();

    public static DhcpConfiguration Read(MapReader map, DhcpConfiguration shared, ReadContext context)
    {
        context.Ignore(map, "the server's DUID is kept in the database", "data-directory");
        return shared with
        {
            ServerId = ServerId(map.Section("server-id")),
            MacSources = map.Node("mac-sources") is null
                ? AnySource
                : [.. map.Scalars("mac-sources").SelectMany(name => Sources(name, context)).Distinct()],
            RelaySuppliedOptions = map.Scalars("relay-supplied-options").Select(name => Code(name, context))
                .Append(ErpLocalDomainName).ToHashSet(),
            RouterAdvertisements = RouterAdvertisements(map, shared),
        };
    }

    private static ServerIdSettings ServerId(MapReader map)
    {
        var settings = new ServerIdSettings(
            map.OneOf("type", ("LLT", DuidType.LinkLayerTime), ("EN", DuidType.Enterprise), ("LL", DuidType.LinkLayer))
                ?? DuidType.LinkLayerTime,
            new(map.Parsed(
                "identifier",
                $"up to {LongestServerIdentifier} bytes in hex",
                text => HexText.Parse(text) is { Length: <= LongestServerIdentifier } bytes ? bytes : null)),
            (ushort)(map.Integer("htype", 0, ushort.MaxValue) ?? 0),
            map.Seconds("time") ?? 0,
            (uint)(map.Integer("enterprise-id", 0, uint.MaxValue) ?? 0),
            map.Boolean("persist") ?? true);
        map.Finish();
        return settings;
    }

    private static MacSource[] Sources(ScalarNode name, ReadContext context)
    {
        MacSource[]? sources = name.Text switch
        {
            "any" => AnySource,
            "duid" => [MacSource.Duid],
            "ipv6-link-local" => [MacSource.LinkLocalAddress],
            "client-link-addr-option" or "rfc6939" => [MacSource.ClientLinkLayerOption],
            "remote-id" or "rfc4649" => [MacSource.RemoteId],
            "docsis-cmts" => [MacSource.DocsisCmts],
            "docsis-modem" => [MacSource.DocsisModem],
            "raw" or "subscriber-id" or "rfc4580" => [],
            _ => null,
        };
        if (sources is null)
        {
            context.Problems.Error(
                name.Place,
                "wrong-value",
                $"mac-sources has {name.Describe()}.",
                "Choose from any, duid, ipv6-link-local, client-link-addr-option, remote-id, docsis-cmts, docsis-modem.");
        }
        else if (sources.Length == 0)
        {
            context.Problems.Warning(
                name.Place,
                "ignored-key",
                $"The MAC source {name.Describe()} never finds one, here or in Kea.",
                "It can be removed.");
        }

        return sources ?? [];
    }

    private static int Code(ScalarNode name, ReadContext context)
    {
        var code = name.AsInteger() ?? context.Definitions.Find(context.Definitions.TopSpace, name.Text)?.Code;
        if (code is not (> 0 and <= ushort.MaxValue))
        {
            context.Problems.Error(
                name.Place,
                "wrong-value",
                $"relay-supplied-options has {name.Describe()}.",
                "Write the code or the name of an option.");
        }

        return (int)(code ?? 0);
    }

    private static RouterAdvertisementSettings? RouterAdvertisements(MapReader global, DhcpConfiguration shared)
    {
        const string Key = "router-advertisements";
        if (global.Node(Key) is not MapNode && global.Boolean(Key) != true)
        {
            return null;
        }

        if (shared.Subnets.All(subnet => subnet.Interface is null))
        {
            global.Problems.Warning(
                global.PlaceOf(Key),
                "no-advertised-link",
                "No subnet names an interface, so nothing is advertised.",
                "Add 'interface' to each subnet on a local link.");
        }

        // The bounds are those of MaxRtrAdvInterval (RFC 4861 6.2.1).
        var map = MapReader.Of(global.Node(Key) as MapNode, Key, global.Problems);
        var settings = new RouterAdvertisementSettings(
            TimeSpan.FromSeconds(map.Integer("interval", 4, 1800) ?? 60), map.Boolean("default-route") ?? false);
        map.Finish();
        return settings;
    }
}
