using System.Text;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>What one scope hands down to the next.</summary>
internal sealed record Inherited(ScopeSettings Settings, LifetimeKeys Valid, LifetimeKeys Preferred);

/// <summary>Reads the keys that the global scope, a shared network and a subnet all have.</summary>
internal static class SettingsReader
{
    private const uint DefaultValidLifetime = 7200;
    private const uint DefaultPreferredLifetime = 3600;
    private const int SnameLength = 64;
    private const int FileLength = 128;
    private const int MaxPingRequests = 10;
    private const int MaxPingMilliseconds = 10_000;

    public static Inherited Defaults(ReadContext context) => new(
        context.IsV4 ? new() : new() { CalculateTeeTimes = true, T2Percent = 0.8 }, new("valid-lifetime"), new("preferred-lifetime"));

    public static Inherited Read(MapReader map, Inherited outer, ReadContext context)
    {
        var valid = outer.Valid.Over(map);
        var preferred = context.IsV4 ? outer.Preferred : outer.Preferred.Over(map);
        var settings = Reservations(map, Timers(map, outer.Settings)) with
        {
            ValidLifetime = valid.Resolve(map, DefaultValidLifetime)!,
            Hostnames = Hostnames(map, "ddns-", outer.Settings.Hostnames, context),
        };
        settings = context.IsV4
            ? settings with
            {
                Authoritative = map.Boolean("authoritative") ?? settings.Authoritative,
                MatchClientId = map.Boolean("match-client-id") ?? settings.MatchClientId,
                Boot = Boot(map, context, settings.Boot),
                PingCheck = PingCheck(map, settings.PingCheck),
            }
            : settings with
            {
                RapidCommit = map.Boolean("rapid-commit") ?? settings.RapidCommit,
                PreferredLifetime = PreferredLifetime(map, preferred, settings.ValidLifetime, context),
            };
        context.Ignore(map, IgnoredBecause.NoLeaseCache, "cache-threshold", "cache-max-age");
        context.Ignore(map, IgnoredBecause.OneAllocator, context.IsV4 ? ["allocator"] : ["allocator", "pd-allocator"]);
        context.Ignore(map, IgnoredBecause.OffersAreHeld, context.IsV4 ? ["offer-lifetime"] : []);
        context.Ignore(map, "the audit log keeps each lease's relay port", "store-extended-info");
        IgnoreDnsUpdates(map, context);
        return new(settings, valid, preferred);
    }

    public static void IgnoreDnsUpdates(MapReader map, ReadContext context) => context.Ignore(
        map,
        IgnoredBecause.NoDns,
        [
            "ddns-send-updates", "ddns-override-no-update", "ddns-override-client-update", "ddns-update-on-renew",
            "ddns-use-conflict-resolution", "ddns-conflict-resolution-mode", "ddns-ttl-percent", "ddns-ttl", "ddns-ttl-min",
            "ddns-ttl-max",
        ]);

    public static BootFields Boot(MapReader map, ReadContext context, BootFields outer)
    {
        var boot = new BootFields(
            context.Address(map, "next-server") is { } next ? (next.IsUnspecified ? null : next) : outer.NextServer,
            HeaderText(map, "server-hostname", SnameLength) ?? outer.ServerHostname,
            HeaderText(map, "boot-file-name", FileLength) ?? outer.BootFileName);
        return boot == outer ? outer : boot;
    }

    /// <param name="prefix">Empty inside <c>dhcp-ddns</c>, where Kea 1.6 had these keys.</param>
    public static HostnameRules Hostnames(MapReader map, string prefix, HostnameRules outer, ReadContext context) => new()
    {
        Forbidden = map.Text("hostname-char-set") switch
        {
            null => outer.Forbidden,
            "" => null,
            _ => map.Parsed(
                "hostname-char-set", "a regular expression without back-references, such as [^A-Za-z0-9.-]", context.Pattern),
        },
        Replacement = map.Text("hostname-char-replacement") ?? outer.Replacement,
        GeneratedPrefix = map.Text($"{prefix}generated-prefix") ?? outer.GeneratedPrefix,
        QualifyingSuffix = map.Text($"{prefix}qualifying-suffix") ?? outer.QualifyingSuffix,
        Replace = map.OneOf(
            $"{prefix}replace-client-name",
            ("never", ReplaceClientName.Never),
            ("always", ReplaceClientName.Always),
            ("when-present", ReplaceClientName.WhenPresent),
            ("when-not-present", ReplaceClientName.WhenNotPresent),
            ("false", ReplaceClientName.Never),
            ("true", ReplaceClientName.WhenPresent)) ?? outer.Replace,
    };

    /// <summary>Reads the parameters of Kea's ping_check library.</summary>
    public static PingCheck PingParameters(MapReader map, PingCheck outer)
    {
        var read = new PingCheck(
            map.Boolean("enable-ping-check") ?? outer.Enabled,
            (int?)map.Integer("min-ping-requests", 1, MaxPingRequests) ?? outer.Requests,
            (int?)map.Integer("reply-timeout", 1, MaxPingMilliseconds) ?? outer.ReplyTimeoutMilliseconds,
            map.Seconds("ping-cltt-secs") ?? outer.RecentSeconds);
        map.Finish();
        return read;
    }

    // Kea keeps a subnet's ping_check parameters in its user-context.
    private static PingCheck PingCheck(MapReader map, PingCheck outer) => map.Node("ping-check") switch
    {
        MapNode => PingParameters(map.Section("ping-check"), outer with { Enabled = true }),
        null when (map.Map["user-context"] as MapNode)?["ping-check"] is MapNode inContext =>
            PingParameters(new(inContext, map.Problems), outer),
        _ => outer with { Enabled = map.Boolean("ping-check") ?? outer.Enabled },
    };

    private static string? HeaderText(MapReader map, string key, int room) => map.FilledText(key) is null
        ? null
        : map.Parsed(
            key,
            $"at most {room - 1} bytes, which is what the header has room for",
            text => Encoding.UTF8.GetByteCount(text) < room ? text : null);

    // A client discards an address that is preferred for longer than it is valid (RFC 8415 21.6).
    private static Lifetime PreferredLifetime(MapReader map, LifetimeKeys keys, Lifetime valid, ReadContext context)
    {
        var fallback = valid.Default >= DefaultPreferredLifetime ? DefaultPreferredLifetime : valid.Default * 5 / 8;
        var preferred = keys.Resolve(map, fallback)!;
        if (preferred.Default > valid.Default)
        {
            context.WarnOnce(
                map.PlaceOf(keys.Key),
                "lifetime-order",
                $"preferred-lifetime {preferred.Default} is above valid-lifetime {valid.Default}.",
                "Lower it.");
        }

        return preferred;
    }

    private static ScopeSettings Timers(MapReader map, ScopeSettings outer)
    {
        var read = outer with
        {
            RenewTimer = map.Seconds("renew-timer") ?? outer.RenewTimer,
            RebindTimer = map.Seconds("rebind-timer") ?? outer.RebindTimer,
            CalculateTeeTimes = map.Boolean("calculate-tee-times") ?? outer.CalculateTeeTimes,
            T1Percent = Fraction(map, "t1-percent") ?? outer.T1Percent,
            T2Percent = Fraction(map, "t2-percent") ?? outer.T2Percent,
        };
        if (read.RenewTimer > read.RebindTimer && (map.Map["renew-timer"] ?? map.Map["rebind-timer"]) is { } timer)
        {
            map.Problems.Error(
                timer.Place,
                "timer-order",
                $"renew-timer {read.RenewTimer} is above rebind-timer {read.RebindTimer}.",
                "Lower the first or raise the second.");
        }

        if (read.CalculateTeeTimes && read.T1Percent >= read.T2Percent
            && (map.Map["t1-percent"] ?? map.Map["t2-percent"] ?? map.Map["calculate-tee-times"]) is { } percent)
        {
            map.Problems.Error(
                percent.Place,
                "timer-order",
                $"t1-percent {read.T1Percent} is not below t2-percent {read.T2Percent}.",
                "Lower the first or raise the second.");
        }

        return read;
    }

    private static double? Fraction(MapReader map, string key) =>
        map.Value(
            key,
            "a number between 0 and 1, such as 0.5",
            scalar => scalar.AsNumber() is > 0 and < 1 and var part ? part : (double?)null);

    private static ScopeSettings Reservations(MapReader map, ScopeSettings outer)
    {
        var mode = map.Choice("reservation-mode", "all", "out-of-pool", "global", "disabled", "off");
        var (global, inSubnet, outOfPool) =
            (map.Boolean("reservations-global"), map.Boolean("reservations-in-subnet"), map.Boolean("reservations-out-of-pool"));
        if (mode is not null && (global ?? inSubnet ?? outOfPool) is not null)
        {
            map.Problems.Error(
                map.PlaceOf("reservation-mode"),
                "two-spellings",
                "'reservation-mode' and the 'reservations-' flags are the same setting.",
                "Keep the flags.");
        }

        return outer with
        {
            ReservationsGlobal = mode is null ? global ?? outer.ReservationsGlobal : mode == "global",
            ReservationsInSubnet = mode is null ? inSubnet ?? outer.ReservationsInSubnet : mode is "all" or "out-of-pool",
        };
    }
}
