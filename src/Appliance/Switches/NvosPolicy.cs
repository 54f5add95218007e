using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>The advice for a client that is a switch.</summary>
internal sealed record SwitchAdvice(Sighting Sighting) : ClientAdvice;

/// <summary>Tells the DHCP server, which knows no switches, who is one and what it gets.</summary>
/// <param name="knownPort">The switch that a port was last seen in.</param>
internal sealed class NvosPolicy(Func<Settings> settings, Func<Site> site, Func<string, SwitchRecord?> knownPort, BootOptions boot)
    : IClientPolicy
{
    private static readonly string[] AnySwitch = [NvosClasses.Switch];
    private static readonly string[] SwitchInZtp = [NvosClasses.Switch, NvosClasses.Ztp];

    /// <summary>See <see cref="Port.Id"/>.</summary>
    public static string PortId(MacAddress? mac, ReadOnlySpan<byte> clientId) =>
        mac?.ToString() ?? $"duid:{Convert.ToHexStringLower(clientId)}";

    public ClientAdvice Advise(ClientRequest request)
    {
        var marks = NvosMarks.In(request);
        var portId = PortId(request.Mac, request.ClientId.Span);
        return marks.IsSwitch || knownPort(portId) is not null || site().Find(null, request.Mac, default) is not null
            ? AdviceFor(request, marks, portId)
            : ClientAdvice.None;
    }

    public ClientAdvice Review(Client client)
    {
        // The operator's own classes of these names may take in clients that bear no mark.
        var inZtp = client.IsIn(NvosClasses.Ztp);
        var request = client.Request;
        return client.Advice switch
        {
            SwitchAdvice known => inZtp && !known.Sighting.InZtp ? known with { Sighting = known.Sighting with { InZtp = true } } : known,
            _ when inZtp || client.IsIn(NvosClasses.Switch) =>
                AdviceFor(request, new(true, inZtp, null, null), PortId(request.Mac, request.ClientId.Span)),
            _ when settings().SwitchesOnly && client.Reservation is null =>
                client.Advice with { Refusal = "it is not an NVOS switch or a reserved host, and ztp.yaml has 'answer: switches'" },
            _ => client.Advice,
        };
    }

    public bool IsWithheld(Address address) => site().OwnerOf(address.ToIPAddress()) is not null;

    public void AdjustOptions(Client client, ReplyOptions options)
    {
        if (client.Advice is SwitchAdvice { Sighting: var sighting })
        {
            boot.Adjust(settings(), sighting, client, options);
        }
    }

    private SwitchAdvice AdviceFor(ClientRequest request, NvosMarks marks, string portId)
    {
        var relay = RelayPort.From(request.RemoteId.Span, request.CircuitId.Span);
        var serial = marks.Serial ?? knownPort(portId)?.Serial;
        var snapshot = site();

        // A unicast renewal passes no relay, and only one of two ports is the one that a profile's match names.
        var profile = snapshot.Find(serial, request.Mac, relay)
            ?? (knownPort(portId) is { } known && known.Serial == serial ? known.ProfileIn(snapshot) : null);
        serial ??= profile?.Mac == request.Mac ? profile?.Serial : null;
        var isItsPort = profile?.Mac is null || request.Mac is null || profile.Mac == request.Mac;
        var address = !isItsPort ? null : request.Family == Family.V4 ? profile?.Address4 : profile?.Address6;
        return new(new(portId, serial, marks.Product, marks.InZtp, request.Interface, relay))
        {
            Classes = marks.Product is { } product ? [.. SwitchInZtp, NvosClasses.ProductPrefix + product]
                : marks.InZtp ? SwitchInZtp : AnySwitch,
            LeaseBelongsToMac = request.Mac is not null,
            Owner = serial,
            FixedAddress = address is null ? null : Address.From(address),
            Hostname = profile?.Hostname,
        };
    }
}
