using System.Globalization;
using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Scripts;

/// <summary>The environment of one run of a script. For DHCP the names and the spellings of values are Kea's.</summary>
internal sealed class ScriptVariables
{
    public Dictionary<string, string> Values { get; } = [];

    public static ScriptVariables Of(SwitchView view, string previousState)
    {
        var variables = new ScriptVariables();
        variables.Set(
            "SWITCH",
            ("SERIAL", view.Serial),
            ("PRODUCT", view.Product),
            ("HOSTNAME", view.Hostname),
            ("STATE", view.State),
            ("PREVIOUS_STATE", previousState),
            ("REASON", view.Reason),
            ("VERSION", view.Version),
            ("GROUP", view.Group),
            ("ADDRESSES", string.Join(' ', view.Addresses)),
            ("MACS", string.Join(' ', view.Macs)),
            ("RELAY_PORTS", string.Join(' ', view.RelayPorts)));
        return variables;
    }

    /// <param name="isRemoved">An expired lease is deleted, and not kept for its client.</param>
    public static ScriptVariables Of(string point, DhcpEvent happened, bool isRemoved)
    {
        var (variables, family) = (new ScriptVariables(), (int)happened.Family);
        var lease = happened is { Kind: DhcpEventKind.Declined, Previous: { } held } ? held : happened.Lease!;
        if (happened.Client is { } client)
        {
            variables.SetQuery(client, lease);
        }

        if (point.EndsWith("_committed", StringComparison.Ordinal))
        {
            var deleted = happened.Kind == DhcpEventKind.Released;
            variables.Set($"LEASES{family}", ("SIZE", deleted ? 0 : 1));
            variables.Set($"DELETED_LEASES{family}", ("SIZE", deleted ? 1 : 0));
            variables.SetLease($"{(deleted ? "DELETED_" : "")}LEASES{family}_AT0", happened.Lease!);
        }
        else
        {
            variables.SetLease($"LEASE{family}", lease);
        }

        if (happened.Kind == DhcpEventKind.Expired)
        {
            variables.Set("REMOVE", ("LEASE", isRemoved));
        }

        return variables;
    }

    private static string Hex(ReadOnlyMemory<byte> bytes) => bytes.IsEmpty ? "" : $"0x{Convert.ToHexString(bytes.Span)}";

    // Text from a client must not reach a script as several lines, or with a NUL that would cut the variable short.
    private void Set(string prefix, params ReadOnlySpan<(string Name, object? Value)> values)
    {
        foreach (var (name, value) in values)
        {
            Values[$"{prefix}_{name}"] = value is bool flag
                ? (flag ? "true" : "false")
                : Printable.Line(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
        }
    }

    private void SetLease(string prefix, Lease lease)
    {
        Set(
            prefix,
            ("ADDRESS", lease.Address),
            ("CLTT", lease.LastTransaction),
            ("HOSTNAME", lease.Hostname),
            ("HWADDR", lease.HardwareAddress),
            ("HWADDR_TYPE", lease.HardwareAddress.IsEmpty ? null : lease.HardwareType),
            ("STATE", lease.State switch { LeaseState.Leased => "default", LeaseState.Declined => "declined", _ => "expired-reclaimed" }),
            ("SUBNET_ID", lease.SubnetId),
            ("VALID_LIFETIME", lease.ValidLifetime),
            (lease.Family == Family.V4 ? "CLIENT_ID" : "DUID", lease.ClientId));
        if (lease.Family == Family.V6)
        {
            Set(
                prefix,
                ("IAID", lease.Iaid),
                ("PREFERRED_LIFETIME", lease.PreferredLifetime),
                ("PREFIX_LEN", lease.PrefixLength),
                ("TYPE", Operations.LeaseJson.TypeName(lease.Type)));
        }
    }

    private void SetQuery(Client client, Lease lease)
    {
        var request = client.Request;
        var (mac, clientId) = (new Identifier(request.Hardware.Address.Span), new Identifier(request.ClientId.Span));
        Set(
            $"QUERY{(int)request.Family}",
            ("TYPE", (request.V4 is null ? "" : "DHCP") + request.MessageType.ToUpperInvariant()),
            ("TXID", request.TransactionId),
            ("LOCAL_ADDR", request.Arrival.Destination),
            ("LOCAL_PORT", request.V4 is null ? Message6.ServerPort : Message4.ServerPort),
            ("REMOTE_ADDR", request.Arrival.Source),
            ("REMOTE_PORT", request.Arrival.SourcePort),
            ("IFACE_INDEX", request.Arrival.Link.Index),
            ("IFACE_NAME", request.Interface),
            ("REMOTE_HWADDR", null),
            ("REMOTE_HWADDR_TYPE", null));
        if (request.V4 is not { } message)
        {
            var association = request.V6!.ReadAssociations()
                .Find(ia => ia.Iaid == lease.Iaid && ia.IsPrefix == (lease.Type == LeaseType.Prefix));
            Set("QUERY6", ("PROTO", "UDP"), ("CLIENT_ID", clientId));
            Set(
                "PKT6_IA",
                ("IAID", association?.Iaid),
                ("IA_TYPE", association?.Code),
                ("IA_T1", association?.T1),
                ("IA_T2", association?.T2));
            return;
        }

        Set(
            "QUERY4",
            ("HOPS", message.Hops),
            ("SECS", message.Seconds),
            ("FLAGS", message.Flags),
            ("CIADDR", message.ClientAddress),
            ("SIADDR", message.NextServer),
            ("YIADDR", message.YourAddress),
            ("GIADDR", message.RelayAddress),
            ("RELAYED", message.IsRelayed),
            ("HWADDR", mac),
            ("HWADDR_TYPE", message.HardwareType),
            ("LOCAL_HWADDR", null),
            ("LOCAL_HWADDR_TYPE", null),
            ("OPTION_82", Hex(message.Options.Bytes(Code4.RelayAgentInformation))),
            ("OPTION_82_SUB_OPTION_1", Hex(request.CircuitId)),
            ("OPTION_82_SUB_OPTION_2", Hex(request.RemoteId)));
        Set("PKT4", ("CLIENT_ID", clientId), ("HWADDR", mac), ("HWADDR_TYPE", message.HardwareType));
        var subnet = client.Subnet;
        Set(
            "SUBNET4",
            ("ID", subnet?.Id),
            ("NAME", subnet?.Prefix),
            ("PREFIX", subnet?.Prefix.First),
            ("PREFIX_LEN", subnet?.Prefix.Length));
    }
}
