using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>A lease as Kea's commands write it.</summary>
internal static class LeaseJson
{
    private const int LongestHostname = 255;
    private const int LongestHardwareAddress = 20;
    private const int LongestContext = 64 * 1024;

    public static string TypeName(LeaseType type) => type == LeaseType.Prefix ? "IA_PD" : "IA_NA";

    public static LeaseType Type(Arguments lease) =>
        lease.Choice("type", "IA_NA", "IA_PD", "0", "2") is "IA_PD" or "2" ? LeaseType.Prefix : LeaseType.Address;

    public static JsonObject Write(Lease lease)
    {
        var isV4 = lease.Family == Family.V4;
        (string Key, JsonNode? Value)[] fields =
        [
            ("ip-address", lease.Address.ToString()),
            ("type", isV4 ? null : TypeName(lease.Type)),
            ("prefix-len", lease.Type == LeaseType.Prefix ? lease.PrefixLength : null),
            ("hw-address", isV4 || !lease.HardwareAddress.IsEmpty ? lease.HardwareAddress.ToString() : null),
            (isV4 ? "client-id" : "duid", lease.ClientId.IsEmpty ? (isV4 ? null : "00") : lease.ClientId.ToString()),
            ("iaid", isV4 ? null : lease.Iaid),
            ("subnet-id", lease.SubnetId),
            ("cltt", lease.LastTransaction),
            ("valid-lft", lease.ValidLifetime),
            ("preferred-lft", isV4 ? null : lease.PreferredLifetime),
            ("state", (int)lease.State),
            ("hostname", lease.Hostname),
            ("fqdn-fwd", lease.FqdnForward),
            ("fqdn-rev", lease.FqdnReverse),
            ("user-context", lease.UserContext is { } context ? JsonReader.Read(context, "", [])?.ToJson() : null),
        ];
        return new(fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Key, field.Value)));
    }

    /// <summary>
    /// The subnet and the lifetime may be left out. As in Kea, the time is given by <c>expire</c> and not by <c>cltt</c>.
    /// </summary>
    public static Lease Read(Arguments written, DhcpConfiguration configuration, long now)
    {
        var lease = Client(written, configuration.Family);
        var subnet = SubnetOf(lease, configuration.Subnets);
        var valid = written.Number("valid-lft") ?? subnet.Settings.ValidLifetime.Default;
        lease = lease with
        {
            SubnetId = subnet.Id,
            ValidLifetime = valid,
            PreferredLifetime = configuration.Family == Family.V4 ? 0 : written.Number("preferred-lft") ?? valid,
            LastTransaction = written.Integer("expire", Math.Max(valid, 1), DateTimeOffset.MaxValue.ToUnixTimeSeconds()) - valid
                ?? now,
            State = (LeaseState)(written.Integer("state", 0, (int)LeaseState.Reclaimed) ?? 0),
            Hostname = written.Text("hostname")?.ToLowerInvariant() ?? "",
            FqdnForward = written.Boolean("fqdn-fwd") ?? false,
            FqdnReverse = written.Boolean("fqdn-rev") ?? false,
            UserContext = Context(written),
        };
        var fault = lease switch
        {
            { Hostname: "" } when lease.FqdnForward || lease.FqdnReverse => "'fqdn-fwd' and 'fqdn-rev' need a 'hostname'.",
            { Hostname.Length: > LongestHostname } => $"'hostname' is longer than {LongestHostname} characters.",
            { HardwareAddress.Length: > LongestHardwareAddress } => $"'hw-address' is longer than {LongestHardwareAddress} bytes.",
            { UserContext.Length: > LongestContext } => $"'user-context' is longer than {LongestContext} characters.",
            { State: LeaseState.Leased, ClientId.IsEmpty: true } when lease.Family == Family.V6 || lease.HardwareAddress.IsEmpty =>
                "The lease names no client.",
            { Type: LeaseType.Prefix, State: LeaseState.Declined } => "A prefix cannot be declined.",
            { Type: LeaseType.Prefix } when new Prefix(lease.Address, lease.PrefixLength).First != lease.Address =>
                $"{lease.Address} has bits set after the first {lease.PrefixLength}.",
            _ => null,
        };
        return fault is null ? lease : throw ApiException.BadRequest(fault);
    }

    private static Lease Client(Arguments written, Family family)
    {
        var lease = new Lease
        {
            Address = written.Address("ip-address", family) ?? throw Arguments.Missing("ip-address"),
            SubnetId = written.Number("subnet-id") ?? 0,
            HardwareAddress = written.Bytes("hw-address") ?? (family == Family.V4 ? throw Arguments.Missing("hw-address") : default),
        };
        return family == Family.V4 ? lease with { ClientId = written.Bytes("client-id") ?? default } : lease with
        {
            ClientId = written.Bytes("duid") ?? throw Arguments.Missing("duid"),
            Iaid = written.NeedNumber("iaid"),
            Type = Type(written),
            PrefixLength = Type(written) == LeaseType.Prefix
                ? (byte)(written.Integer("prefix-len", 1, 128) ?? throw Arguments.Missing("prefix-len"))
                : lease.PrefixLength,
        };
    }

    private static Subnet SubnetOf(Lease lease, SubnetTable subnets)
    {
        if (lease.SubnetId == 0)
        {
            return subnets.Holding(lease) ?? throw ApiException.BadRequest($"{lease.Address} is in no configured subnet.");
        }

        var subnet = subnets.ById(lease.SubnetId) ?? throw ApiException.BadRequest($"No subnet has the id {lease.SubnetId}.");
        return lease.Type == LeaseType.Prefix || subnet.Prefix.Contains(lease.Address)
            ? subnet
            : throw ApiException.BadRequest($"{lease.Address} is not in the subnet {subnet}.");
    }

    private static string? Context(Arguments written)
    {
        var context = written.Map("user-context")?.ToJson();
        if (written.Text("comment") is { } comment)
        {
            (context ??= new JsonObject())["comment"] = comment;
        }

        return context?.ToJsonString();
    }
}
