using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads the global scope, and through it everything else.</summary>
internal static class ServerReader
{
    public static DhcpConfiguration Read(ReadContext context)
    {
        var map = new MapReader(context.Source.Tree, context.Problems);
        OptionDefinitionReader.Read(map, context.Definitions, inClass: false);
        foreach (var definition in map.Sections("client-classes"))
        {
            ClassReader.Read(definition, context);
        }

        var hooks = HookReader.Read(map, context);
        var defaults = SettingsReader.Defaults(context);
        var outermost = defaults.Settings with { PingCheck = hooks.PingCheck, Hostnames = DhcpDdns(map, context) };
        var settings = SettingsReader.Read(map, defaults with { Settings = outermost }, context);
        var (identifiers, unique) = (Identifiers(map, context), map.Boolean("ip-reservations-unique") ?? true);
        var reservations = new ReservationReader(context, identifiers, unique);
        reservations.ReadAll(map, Reservation.Global, null);
        var (subnets, networks) = new SubnetReader(context, reservations).Read(map, settings);
        var configuration = new DhcpConfiguration
        {
            Family = context.Family,
            Source = context.Source,
            Interfaces = Interfaces(map.Section("interfaces-config"), context),
            Settings = settings.Settings,
            Options = OptionDataReader.Read(map, context),
            Definitions = context.Definitions,
            Subnets = subnets,
            SharedNetworks = networks,
            Classes = context.Classes.Catalog,
            Reservations = new(reservations.Index, new([])),
            HostIdentifiers = identifiers,
            UniqueReservedAddresses = unique,
            EarlyGlobalReservations = map.Boolean("early-global-reservations-lookup") ?? false,
            EchoClientId = !context.IsV4 || (map.Boolean("echo-client-id") ?? true),
            Expiry = Expiry(map, context),
            LeaseChecks = SanityChecks(map.Section("sanity-checks"), context),
            Compatibility = Compatibility(map.Section("compatibility"), context),
            Bootp = hooks.Bootp,
            FlexId = hooks.FlexId,
            FlexOptions = hooks.FlexOptions,
            Process = ProcessReader.Read(map, context) with { Scripts = hooks.Scripts, ForensicLog = hooks.ForensicLog },
        };
        configuration = context.IsV4 ? configuration : Dhcp6Reader.Read(map, configuration, context);
        KeaInsides(map, context);
        map.Finish();
        context.Classes.WarnOfUnreachable(reservations.Index.All, context.Problems);
        if (!settings.Settings.ReservationsGlobal && !subnets.Any(subnet => subnet.Settings.ReservationsGlobal)
            && !configuration.EarlyGlobalReservations && map.Map["reservations"] is ListNode { Items: [var first, ..] })
        {
            context.Problems.Warning(
                first.Place,
                "unused-reservations",
                "Global reservations are never looked for.",
                "Set reservations-global to true, or move them into their subnets.");
        }

        return configuration;
    }

    private static void KeaInsides(MapReader map, ReadContext context)
    {
        if (map.Node("lease-database") is { } database)
        {
            context.Problems.Warning(
                database.Place,
                "ignored-key",
                "'lease-database' is ignored: leases are kept where 'database' in ztp.yaml says.",
                "Bring Kea's leases over with 'ztp db import'.");
        }

        context.Ignore(
            map,
            IgnoredBecause.TunesKea,
            ["multi-threading", "dhcp-queue-control", "parked-packet-limit", "reservations-lookup-first", "server-tag",
                "statistic-default-sample-count", "statistic-default-sample-age"]);
        context.Refuse(
            map,
            "an SQL host database",
            "Put the hosts in 'reservations', or add them with reservation-add.",
            "hosts-database",
            "hosts-databases");
        context.Refuse(map, "the configuration back end", "Put what config-get shows into this file.", "config-control");
        context.Refuse(map, "DHCPv4-over-DHCPv6 (4o6)", "Remove it.", "dhcp4o6-port");
        context.Refuse(
            map,
            "relay options kept from one request to the next",
            "Reserve by hw-address or client-id.",
            context.IsV4 ? ["stash-agent-options"] : []);
    }

    private static HostnameRules DhcpDdns(MapReader global, ReadContext context)
    {
        var map = global.Section("dhcp-ddns");
        context.Refuse(map, "dynamic DNS (DDNS)", "Set it to false; a run_script hook can call nsupdate.", "enable-updates");
        context.Ignore(
            map,
            IgnoredBecause.NoDns,
            ["server-ip", "server-port", "sender-ip", "sender-port", "max-queue-size", "ncr-protocol", "ncr-format",
                "override-no-update", "override-client-update"]);
        var rules = SettingsReader.Hostnames(map, "", new(), context);
        map.Finish();
        return rules;
    }

    private static HostIdentifierKind[] Identifiers(MapReader map, ReadContext context)
    {
        var all = HostIdentifiers.Of(context.Family);
        var written = map.Scalars("host-reservation-identifiers");
        if (written is [] or [{ Text: "auto" }])
        {
            return [.. all.SkipLast(1)];
        }

        foreach (var wrong in written.Where(name => HostIdentifiers.Parse(context.Family, name.Text) is null))
        {
            context.Problems.Error(
                wrong.Place,
                "wrong-value",
                $"host-reservation-identifiers has {wrong.Describe()}.",
                $"Choose from {string.Join(", ", all.Select(HostIdentifiers.Key))}.");
        }

        return [.. written.Select(name => HostIdentifiers.Parse(context.Family, name.Text)).OfType<HostIdentifierKind>().Distinct()];
    }

    private static InterfaceSettings Interfaces(MapReader map, ReadContext context)
    {
        var written = map.Scalars("interfaces");
        List<ListenOn> named = [];
        foreach (var entry in written.Where(entry => entry.Text != "*"))
        {
            var parts = entry.Text.Split('/', 2, StringSplitOptions.TrimEntries);
            var listen = new ListenOn(
                parts[0], parts.Length == 2 ? context.Address(entry with { Text = parts[1] }, "interfaces") : null, entry.Place);
            if (named.Exists(other => (other.Name, other.Address) == (listen.Name, listen.Address)))
            {
                context.Problems.Error(
                    entry.Place, "duplicate-interface", $"interfaces has {entry.Describe()} twice.", "Keep one of them.");
            }

            context.CheckInterface(listen.Name, entry.Place);
            named.Add(listen);
        }

        if (written.Count == 0)
        {
            context.Problems.Warning(
                map.Map.Entries.Count > 0 ? map.Place : context.Source.Tree.Place,
                "no-interfaces",
                "No interface is named, so nobody is served.",
                "Add interfaces-config with interfaces: [eth1].");
        }

        var settings = new InterfaceSettings(
            named,
            All: named.Count < written.Count,
            UdpOnly: context.IsV4 && map.Choice("dhcp-socket-type", "raw", "udp") == "udp",
            UseRouting: context.IsV4 && map.Choice("outbound-interface", "same-as-inbound", "use-routing") == "use-routing");
        context.Ignore(
            map,
            IgnoredBecause.SocketsAreRetried,
            "re-detect",
            "service-sockets-require-all",
            "service-sockets-max-retries",
            "service-sockets-retry-wait-time");
        map.Finish();
        return settings;
    }

    private static ExpirySettings Expiry(MapReader global, ReadContext context)
    {
        var map = global.Section("expired-leases-processing");
        var settings = new ExpirySettings(
            TimeSpan.FromSeconds(global.Seconds("decline-probation-period") ?? 86400),
            TimeSpan.FromSeconds(map.Integer("reclaim-timer-wait-time", 0, ushort.MaxValue) ?? 10),
            TimeSpan.FromSeconds(map.Integer("flush-reclaimed-timer-wait-time", 0, ushort.MaxValue) ?? 25),
            TimeSpan.FromSeconds(map.Seconds("hold-reclaimed-time") ?? 3600));
        context.Ignore(map, "reclaiming never holds up packets", "max-reclaim-leases", "max-reclaim-time", "unwarned-reclaim-cycles");
        map.Finish();
        return settings;
    }

    private static LeaseChecks SanityChecks(MapReader map, ReadContext context)
    {
        var checks = map.OneOf(
            "lease-checks",
            ("none", LeaseChecks.None),
            ("warn", LeaseChecks.Warn),
            ("fix", LeaseChecks.Fix),
            ("fix-del", LeaseChecks.FixOrDelete),
            ("del", LeaseChecks.Delete));
        context.Ignore(map, IgnoredBecause.TunesKea, "extended-info-checks");
        map.Finish();
        return checks ?? LeaseChecks.Warn;
    }

    private static Compatibility Compatibility(MapReader map, ReadContext context)
    {
        var switches = context.Family == Family.V6 ? new() : new Compatibility(
            map.Boolean("ignore-dhcp-server-identifier") ?? false,
            map.Boolean("ignore-rai-link-selection") ?? false,
            map.Boolean("exclude-first-last-24") ?? false);
        context.Ignore(map, "the contents of options are always read leniently", "lenient-option-parsing");
        map.Finish();
        return switches;
    }
}
