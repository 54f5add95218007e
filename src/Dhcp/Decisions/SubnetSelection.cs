using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>Finds the subnet that a request comes from.</summary>
internal static class SubnetSelection
{
    /// <param name="classes">Null to pay no heed to class guards.</param>
    public static Subnet? Select(ClientRequest request, DhcpConfiguration configuration, ClassSet? classes) =>
        request.V4 is null ? Select6(request, configuration.Subnets, classes) : Select4(request, configuration, classes);

    /// <summary>Why there is none, for the operator.</summary>
    public static string WhyNone(ClientRequest request, DhcpConfiguration configuration) =>
        Select(request, configuration, null) is { } closed ? Printable.Line($"subnet {closed} is only for class {closed.Guard}")
        : request.V4 is { } v4 && NamedLink(v4, configuration) is { } named ? $"no subnet holds {named}, the link that it names"
        : request.Relay is { } relay ? $"no subnet holds the relay's address {relay} or lists it under 'relay'"
        : request.V4 is null ? $"no subnet has 'interface: {request.Interface}'"
        : request.Arrival.IsUnicast ? $"no subnet holds the client's address {UnicastSender(request)}"
        : $"no subnet holds an address of {request.Interface} or has 'interface: {request.Interface}'";

    private static Subnet? Select4(ClientRequest request, DhcpConfiguration configuration, ClassSet? classes)
    {
        var subnets = configuration.Subnets;
        if (NamedLink(request.V4!, configuration) is { } named)
        {
            return subnets.Containing(named, classes);
        }

        if (request.Relay is { } relay)
        {
            return subnets.BehindRelay(relay, classes) ?? subnets.Containing(relay, classes);
        }

        // A renewal comes straight from the client's network, wherever that is. A broadcast is from this link, whatever ciaddr says.
        if (request.Arrival.IsUnicast && UnicastSender(request) is { IsUnspecified: false } sender)
        {
            return subnets.Containing(sender, classes);
        }

        var (found, ours) = (subnets.OnInterface(request.Interface, classes), request.Arrival.Link.Addresses);
        for (var i = 0; found is null && i < ours.Count; i++)
        {
            found = subnets.Containing(ours[i], classes);
        }

        return found;
    }

    // The relay's link selection outranks the client's subnet selection (RFC 3527 section 3).
    private static Address? NamedLink(Message4 message, DhcpConfiguration configuration) =>
        !configuration.Compatibility.IgnoreLinkSelection && message.AgentOption(AgentCode.LinkSelection) is { Length: 4 } link
            ? Address.From(link.Span)
            : message.Options.Address4(Code4.SubnetSelection);

    private static Address UnicastSender(ClientRequest request) =>
        request.V4!.ClientAddress.IsUnspecified ? request.Arrival.Source : request.V4.ClientAddress;

    private static Subnet? Select6(ClientRequest request, SubnetTable subnets, ClassSet? classes) =>
        (request.CircuitId.IsEmpty ? null : subnets.WithInterfaceId(request.CircuitId.Span, classes))
        ?? (request.Relay is { } relay
            ? subnets.BehindRelay(relay, classes) ?? subnets.Containing(relay, classes)
            : subnets.OnInterface(request.Interface, classes) ?? subnets.Containing(request.Arrival.Source, classes));
}
