using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Works out a client's classes, subnet and reservation, in Kea's order.</summary>
internal sealed class Classifier(IClientPolicy policy)
{
    private const string VendorClassPrefix = "VENDOR_CLASS_";

    private readonly List<Subnet> _link = [];

    public RequestView View { get; } = new();

    /// <summary>Attaches the classes that the subnet and pool require, now that the client's place is certain.</summary>
    public static void Settle(Exchange exchange, Subnet? subnet, ReadOnlySpan<Pool> pools)
    {
        var client = exchange.Client;
        if (subnet != client.Subnet)
        {
            // Only what is reserved in the subnet that the address comes from applies.
            client.Subnet = subnet;
            client.Reservation = InSubnet(exchange, subnet!) ?? Globally(exchange);
            client.ServerAddress = OurAddress(exchange);
        }

        client.Classes.Require(subnet?.Network?.RequiredClasses ?? [], exchange.View);
        client.Classes.Require(subnet?.RequiredClasses ?? [], exchange.View);
        foreach (var pool in pools)
        {
            client.Classes.Require(pool.RequiredClasses, exchange.View);
        }
    }

    /// <summary>Our address in a subnet, if the interface that the request came through has one.</summary>
    public static Address? OurAddressIn(Subnet? subnet, Link link)
    {
        for (var i = 0; i < link.Addresses.Count; i++)
        {
            if (subnet?.Prefix.Contains(link.Addresses[i]) == true)
            {
                return link.Addresses[i];
            }
        }

        return null;
    }

    /// <summary>Stops early if the client lands in the class DROP.</summary>
    public Exchange Classify(ClientRequest request, DhcpConfiguration configuration, DateTimeOffset time)
    {
        View.Request = request;
        _link.Clear();
        var client = new Client(request, policy.Advise(request), View.Classes) { LeaseId = request.ClientId };
        var exchange = new Exchange(client, configuration, View, _link, time);
        AttachFirstClasses(client, configuration);
        EvaluateFlexId(client, configuration);
        if (configuration.EarlyGlobalReservations && Find(exchange, Reservation.Global) is { } early)
        {
            client.Classes.AddHost(early, View);
        }

        if (!client.Classes.IsDropped)
        {
            EnterLink(client, SubnetSelection.Select(request, configuration, client.Classes));
            FindReservation(exchange);
            client.Classes.AddHost(client.Reservation, View);
            client.ServerAddress = OurAddress(exchange);
        }

        return exchange;
    }

    private static Address? OurAddress(Exchange exchange)
    {
        var arrival = exchange.Request.Arrival;
        var isV4 = exchange.Request.Family == Family.V4;
        if (arrival.IsUnicast && (isV4 || !arrival.Destination.IsLinkLocal))
        {
            return arrival.Destination;
        }

        var ours = OurAddressIn(exchange.Client.Subnet, arrival.Link);
        for (var i = 0; ours is null && i < arrival.Link.Addresses.Count; i++)
        {
            ours = isV4 || !arrival.Link.Addresses[i].IsLinkLocal ? arrival.Link.Addresses[i] : null;
        }

        return ours;
    }

    // A reserved address draws the client to its subnet. A reservation without one still makes the client known.
    private static void FindReservation(Exchange exchange)
    {
        var client = exchange.Client;
        foreach (var subnet in exchange.Link)
        {
            var host = subnet.Guard.Admits(client.Classes) ? InSubnet(exchange, subnet) : null;
            if (host is not null && host.Addresses.Count + host.Prefixes.Count > 0)
            {
                (client.Subnet, client.Reservation) = (subnet, host);
                return;
            }

            client.Reservation ??= host;
        }

        client.Reservation ??= Globally(exchange);
    }

    private static Reservation? InSubnet(Exchange exchange, Subnet subnet) =>
        subnet.Settings.ReservationsInSubnet ? Find(exchange, subnet.Id) : null;

    private static Reservation? Globally(Exchange exchange) =>
        exchange.Settings.ReservationsGlobal ? Find(exchange, Reservation.Global) : null;

    private static Reservation? Find(Exchange exchange, uint subnetId)
    {
        var (reservations, kinds) = (exchange.Configuration.Reservations, exchange.Configuration.HostIdentifiers);
        for (var i = 0; reservations.Count > 0 && i < kinds.Count; i++)
        {
            if (HostIdentifier(exchange.Client, kinds[i]) is { IsEmpty: false } id
                && reservations.Find(subnetId, kinds[i], id) is { } host)
            {
                return host;
            }
        }

        return null;
    }

    private static ReadOnlySpan<byte> HostIdentifier(Client client, HostIdentifierKind kind) => kind switch
    {
        HostIdentifierKind.HardwareAddress => client.Request.Hardware.Address.Span,
        HostIdentifierKind.CircuitId => client.Request.CircuitId.Span,
        HostIdentifierKind.FlexId => client.FlexId.Span,

        // A DHCPv4 client id of type 255 holds an IAID and then a DUID (RFC 4361 section 6.1).
        HostIdentifierKind.Duid when client.Request.Family == Family.V4 =>
            client.Request.ClientId.Span is [255, _, _, _, _, .. var duid] ? duid : [],
        _ => client.Request.ClientId.Span,
    };

    // Option 16 holds an enterprise number and then texts with lengths. Some clients leave the length out.
    private static ReadOnlySpan<byte> VendorClass(ClientRequest request) =>
        request.V4 is not null ? request.Options.Bytes(Code4.VendorClass).Span.TrimEnd((byte)0)
        : request.Options.Bytes(Code6.VendorClass).Span is not [_, _, _, _, .. { Length: >= 2 } texts] ? []
        : BinaryPrimitives.ReadUInt16BigEndian(texts) is var length && length <= texts.Length - 2 ? texts.Slice(2, length)
        : texts;

    private void AttachFirstClasses(Client client, DhcpConfiguration configuration)
    {
        client.Classes.Start(configuration.Classes);
        if (VendorClass(client.Request) is { IsEmpty: false } vendor)
        {
            client.Classes.Add(VendorClassPrefix, vendor);
        }

        if (client.Request.V4?.Type == MessageType4.Bootp)
        {
            client.Classes.Add("BOOTP");
        }

        for (var i = 0; i < client.Advice.Classes.Count; i++)
        {
            client.Classes.Add(client.Advice.Classes[i]);
        }

        client.Classes.TestEarly(View);
    }

    private void EvaluateFlexId(Client client, DhcpConfiguration configuration)
    {
        if (configuration.FlexId is { } flex && flex.Expression.Evaluate(View) is { IsEmpty: false } value)
        {
            client.FlexId = value.ToArray();
            if (flex.ReplaceClientId)
            {
                client.LeaseId = configuration.Family == Family.V4 ? (byte[])[0, .. value] : [0, 0, .. value];
            }
        }
    }

    private void EnterLink(Client client, Subnet? selected)
    {
        client.Subnet = selected;
        var siblings = selected?.Network?.Subnets;
        if (siblings is not null)
        {
            _link.AddRange(siblings.SkipWhile(subnet => subnet != selected));
            _link.AddRange(siblings.TakeWhile(subnet => subnet != selected));
        }
        else if (selected is not null)
        {
            _link.Add(selected);
        }
    }
}
