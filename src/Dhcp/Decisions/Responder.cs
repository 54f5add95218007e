using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Allocation;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>
/// The decision: a request, the leases and the time give an answer or a reason for silence. It uses no socket and changes
/// no lease; it only notes what it has offered. Hold the table's gate until the answer's changes are queued.
/// </summary>
internal sealed class Responder
{
    private readonly IClientPolicy _policy;
    private readonly Classifier _classifier;
    private readonly OptionChooser _options;
    private readonly Handler4 _v4;
    private readonly Handler6 _v6;

    public Responder(LeaseTable table, IClientPolicy policy, DhcpServerOptions options)
    {
        (_policy, _classifier, _options) = (policy, new(policy), new(policy));
        var clerk = new LeaseClerk(table, Offers);
        var (composer4, composer6) = (new Composer4(_options, options.Ports4), new Composer6(_options, options.Ports6));
        _v4 = new(new Allocator(table, Offers, policy, options), Offers, clerk, composer4, canProbe: !options.LoopbackOnly);
        _v6 = new(new Assigner6(new Allocator(table, Offers, policy, options), Offers, clerk, composer6), Offers, clerk, composer6);
    }

    public HeldOffers Offers { get; } = new();

    public ServerIdentity Identity { get; set; } = new(default, default);

    /// <inheritdoc cref="Handler4.OurAddresses"/>
    public IReadOnlySet<Address> OurAddresses
    {
        set => _v4.OurAddresses = value;
    }

    /// <summary>The classes of the request that was decided last.</summary>
    public ClassSet Classes => _classifier.View.Classes;

    /// <summary>The options of the reply that was built last.</summary>
    public ReplyOptions Options => _options.Chosen;

    public Decision Decide(ClientRequest request, DhcpConfiguration configuration, DateTimeOffset time)
    {
        if ((request.V4 is { } v4 ? Handler4.Fault(v4, configuration) : Handler6.Fault(request)) is { } fault)
        {
            return new Silence(DropReason.Invalid, fault);
        }

        var exchange = _classifier.Classify(request, configuration, time);
        Offers.Expire(exchange.Now);
        var decision = Admit(exchange)
            ?? (request.V4 is null ? _v6.Handle(exchange, Identity.For(configuration.ServerId)) : _v4.Handle(exchange));
        exchange.Client.Decided();
        return decision;
    }

    private Silence? Admit(Exchange exchange)
    {
        var client = exchange.Client;
        if (client.Classes.IsDropped)
        {
            return exchange.Silence(DropReason.DropClass, "the client is in the class DROP");
        }

        client.Advice = _policy.Review(client);
        return client.Advice.Refusal is { } refusal ? exchange.Silence(DropReason.Policy, Printable.Line(refusal)) : null;
    }
}
